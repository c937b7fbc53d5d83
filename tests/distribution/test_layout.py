from collections import Counter

from scenario_kit import ROOT


def test_no_two_modules_share_a_name():
    names = Counter(path.stem for path in (ROOT / "cmat_sumo").rglob("[a-z]*.py"))
    assert [name for name, count in names.items() if count > 1] == []
