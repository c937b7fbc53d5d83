import json

import pytest

from cmat_sumo.errors import InputError
from cmat_sumo.planning.plan_file import plan_to_dict, read_plan
from cmat_sumo.settings import Settings


@pytest.fixture(scope="module")
def plan(plan_for):
    return plan_for("four_leg", 300)


@pytest.fixture
def document(plan):
    return plan_to_dict(plan)


@pytest.fixture
def load(tmp_path, layout):
    def read(content, name="four_leg", encoding="utf-8", **values):
        path = tmp_path / "plan.json"
        path.write_text(content if isinstance(content, str) else json.dumps(content), encoding)
        return read_plan(path, layout(name), Settings.from_mapping(values))

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_a_plan_reads_back_whole(plan, document, load, encoding):
    assert load(document, encoding=encoding) == plan


@pytest.mark.parametrize("values", [{"model": "paper"}, {"policy": "rhythmic"}])
def test_other_models_read_back_whole(plan_for, load, values):
    plan = plan_for("connected", [1500, 0, 40] * 7, **values)
    assert load(plan_to_dict(plan), "connected") == plan


def test_the_fields_of_the_file(document):
    (zone,) = document["zones"]
    assert document["format_version"] == 2
    assert (zone["junctions"], zone["model"]) == (["centre"], "delay")
    assert (zone["solver"], zone["status"]) == ("highs", "optimal")
    for stream in zone["streams"]:
        assert stream["green"] + stream["red"] == pytest.approx(zone["cycle"])
        assert stream["capacity"] == round(3600 * stream["platoon_size"] / zone["cycle"], 1)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "not valid JSON"),
        ('{"format_version": 1, "zones": [{"zo', "cut off"),
        pytest.param("[" * 100_000, "not valid JSON", id="deep"),
        ("[]", "must be an object"),
        ("{}", "format_version is missing"),
        ('{"format_version": 3}', "format_version 3"),
        ('{"format_version": 1, "zones": 3}', "zones must be a list"),
        ('{"format_version": 1, "zones": [null]}', r"zones\[0\] must be an object"),
    ],
)
def test_a_file_that_is_no_plan(load, text, words):
    with pytest.raises(InputError, match=words):
        load(text)


@pytest.mark.parametrize(
    "value",
    [None, True, float("nan"), float("inf"), 10**400, {}, [[]]],
    ids=lambda value: str(value)[:5],
)
def test_a_wrong_value_anywhere_is_named(plan, load, value):
    for key in ("zone", "junctions", "model", "cycle", "streams"):
        document = plan_to_dict(plan)
        document["zones"][0][key] = value
        with pytest.raises(InputError, match=rf"zones\[0\]\.{key}"):
            load(document)
    for key in ("id", "lane", "movements", "flow", "platoon_size", "offset", "green", "red"):
        document = plan_to_dict(plan)
        document["zones"][0]["streams"][3][key] = value
        with pytest.raises(InputError, match=rf"streams\[3\]\.{key}"):
            load(document)


def test_a_platoon_is_whole(document, load):
    document["zones"][0]["streams"][0]["platoon_size"] = 1.5
    with pytest.raises(InputError, match="whole number"):
        load(document)


@pytest.mark.parametrize("name", ["crossing", "four_leg_shared", "connected"])
def test_a_plan_for_another_network(document, load, name):
    with pytest.raises(InputError, match="another network"):
        load(document, name)


def test_an_unsafe_edit_is_refused_whatever_else_the_file_claims(document, load):
    document["tau_c"] = document["zones"][0]["tau_c"] = 0
    for stream in document["zones"][0]["streams"]:
        stream |= {"offset": 0, "vehicle_lengths": [0.01]}
    with pytest.raises(InputError, match=r"unsafe.*under tau_c = 2 s.*and 33 more"):
        load(document)


def test_the_runs_own_tau_c_decides(document, load):
    with pytest.raises(InputError, match="under tau_c = 3 s"):
        load(document, tau_c=3)


def test_a_missing_and_a_huge_file(tmp_path, layout):
    path = tmp_path / "plan.json"
    with pytest.raises(InputError, match=r"plan\.json"):
        read_plan(path, layout("crossing"), Settings())
    with path.open("wb") as file:
        file.truncate(65 * 2**20)
    with pytest.raises(InputError, match="larger than"):
        read_plan(path, layout("crossing"), Settings())
