import pytest
from scenario_kit import network_file

from cmat_sumo import InputError, Settings, read_demand, read_graph
from cmat_sumo.demand.flow_table import read_table

WITH_NOTES = "from,to,veh_per_hour,note\n"
CLEAN = "from,to,veh_per_hour\n007,-12#0,1200.5\nKöln,1e3,80\n"
ROWS = [("007", "-12#0", 1200.5), ("Köln", "1e3", 80)]
HEADER = "from,to,veh_per_hour\n"


def saved(folder, content):
    path = folder / "demand.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";").replace("1200.5", "1.200,5"),
        CLEAN.replace("1200.5", '"1,200.5"'),
        CLEAN.replace("1200.5", "1\u00a0200.5"),
        "Counts, May\n\n" + CLEAN.replace("from,to,veh_per_hour", ' From , "TO",Veh per Hour'),
        CLEAN.replace("\n", ",,\n,,,\n\n") + "# checked\n",
        "note,veh_per_hour,to,from\na,1200.5,-12#0,007\n,80,1e3,Köln",
    ],
)
def test_every_way_of_saving_gives_the_same_rows(tmp_path, content):
    assert [row[1:] for row in read_table(saved(tmp_path, content))] == ROWS


@pytest.mark.parametrize(
    ("content", "flow"),
    [
        (HEADER + "a,b,333.333", 333.333),
        (HEADER + "a,b,1.200\nc,d,7.5", 1.2),
        (WITH_NOTES + "a,b,50,120\nc,d,400,80", 50),
        (WITH_NOTES + "a,b,1.0,200\nc,d,400", 1),
        ("from;to;veh_per_hour\na;b;1.200\nc;d;7,5", 1200),
        ("from;to;veh_per_hour\na;b;1,200\nc;d;7,5", 1.2),
        ("from;to;veh_per_hour\na;b;0,125", 0.125),
    ],
)
def test_the_table_itself_settles_the_decimal_mark(tmp_path, content, flow):
    assert read_table(saved(tmp_path, content))[0].flow == flow


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("from;to;veh_per_hour\na;b;1.200", "line 2: 1.200 may mean 1200"),
        (HEADER + 'a,b,"1,200"', "may mean 1200"),
        (HEADER + "a,b,1,200", "line 2 has more cells"),
        (HEADER + "a,b,1.200\nc,d,400", "line 2: 1.200 may mean 1200"),
        (WITH_NOTES + "a,b,400\nc,d,1,200", "line 3: 1,200 may be one number"),
        (WITH_NOTES + "a,b,1,200\nc,d,2,400", "line 2: 1,200 may be one number"),
        (WITH_NOTES + "a,b,437,5\nc,d,400,main road", "line 2: 437,5 may be one number"),
        (HEADER + "\na,b,-5", "line 3: the flow -5 is negative"),
        (HEADER + "a,b,nan", "out of range"),
        (HEADER + "a,b,many", "not a number"),
        (HEADER + "a,b", "nothing under veh_per_hour"),
        ("a,b,100", "no header"),
        ("", "no header"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_line(tmp_path, content, words):
    with pytest.raises(InputError, match=words):
        read_table(saved(tmp_path, content))


@pytest.fixture(scope="module")
def two_zones():
    return read_graph(network_file("connected"), Settings().with_values(join_distance=0))


def test_a_row_counts_at_every_zone_on_its_shortest_route(tmp_path, two_zones):
    demand = read_demand(saved(tmp_path, HEADER + "'west_in,east_out,600"), two_zones)
    assert demand.flows == {
        "west_in_0>link_east_0": 600,
        "link_east_0>east_out_0": 300,
        "link_east_1>east_out_1": 300,
    }


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("west_inn,east_out,5", "Did you mean 'west_in'"),
        ("east_out,west_in,5", "no route leads"),
        ("west_in,east_out,5\nwest_in,east_out,6", "lines 2 and 3"),
        ("west_in,east_out,0", "none of its traffic"),
    ],
)
def test_rows_must_fit_the_network(tmp_path, two_zones, rows, words):
    with pytest.raises(InputError, match=words):
        read_demand(saved(tmp_path, HEADER + rows), two_zones)


@pytest.mark.parametrize("cell", ["Köln", "Ko\u0308ln", "'Köln", '="Köln"'])
def test_an_edge_is_found_however_its_id_was_saved(tmp_path, cell):
    network = tmp_path / "city.net.xml"
    network.write_bytes(network_file("crossing").read_bytes().replace(b"west_in", "Köln".encode()))
    demand = read_demand(saved(tmp_path, f"{HEADER}{cell},east_out,50"), read_graph(network))
    assert demand.flows == {"Köln_0>east_out_0": 50}
