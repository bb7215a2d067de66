"""Lists of edges, as people and spreadsheets save them."""

import unicodedata

import pytest

EDGES = [("Köln", "Bonn", "3/2"), ("Bonn", "Ulm", "4801/4"), ("Ulm", "Köln", "3")]
ROWS = "Köln,Bonn,1.5\nBonn,Ulm,1200.25\nUlm,Köln,3\n"
CLEAN = "source,target,weight\n" + ROWS
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def each_line(text, change):
    return "".join(change(line) + "\n" for line in text.splitlines())


SAVED = {
    "no header": ROWS,
    "tabs": CLEAN.replace(",", "\t"),
    "aligned tabs": ROWS.replace(",", "\t\t"),
    "spaces": CLEAN.replace(",", "   "),
    "spaces and a decimal comma": SEMICOLONS.replace(";", " "),
    "bars": CLEAN.replace(",", "|"),
    "decimal commas": SEMICOLONS,
    "thousands points": SEMICOLONS.replace("1200", "1.200"),
    "thousands spaces": SEMICOLONS.replace("1200", "1\u202f200"),
    "thousands commas": CLEAN.replace("1200.25", '"1,200.25"'),
    "excel hint": "sep=;\n" + SEMICOLONS,
    "capitals and units": "Source ,TARGET,Weight (km)\n" + ROWS,
    "other names": "FromNodeId,ToNodeId,cost\n" + ROWS,
    "unknown names": "Anfang,Ende,Kosten\n" + ROWS,
    "reversed columns": each_line(CLEAN, lambda line: ",".join(line.split(",")[::-1])),
    "more columns": each_line(CLEAN, lambda line: f"7,{line},x"),
    "empty first column": each_line(ROWS, lambda line: f",{line}"),
    "quoted": each_line(CLEAN, lambda line: '"' + line.replace(",", '" , "') + '"'),
    "title": "Our network, 2024\n\nmade by,us\n" + CLEAN,
    "title and no header": "Our network\n" + ROWS,
    "comments": '# a "remark\n% another\n' + CLEAN.replace("1.5", "1.5 # near") + "// end\n",
    "blank rows": CLEAN.replace("\n", ",\n,,,\n  \n"),
    "header in a comment": "# w v u\n1.5 Bonn Köln\n1200.25 Ulm Bonn\n3 Köln Ulm",
    "one decomposed accent": CLEAN.replace("Köln", unicodedata.normalize("NFD", "Köln"), 1),
    "other numerals": CLEAN.replace("1.5", "3/2").replace("1200.25", "1.20025E+03"),
    "wide digits": CLEAN.replace(",3", ",３"),
    "networkx": "Köln Bonn {'weight': 1.5}\nBonn Ulm {'a': 'x, y', 'weight': np.float64(1200.25)}\n"
    "Ulm Köln {'weight': 3}\n",
}


@pytest.mark.parametrize("way", SAVED)
def test_saved_in_any_way(read, way):
    assert read.edges(SAVED[way]) == EDGES


@pytest.mark.parametrize(
    ("content", "first"),
    [
        ("u v 1\nv w 2\n", ("u", "v", "1")),
        ("s t 1\n", ("s", "t", "1")),
        ("source target 1\ntarget x 2\n", ("source", "target", "1")),
        ("Node 1,Node 2,5\nNode 2,Node 3,6\n", ("Node 1", "Node 2", "5")),
        ("Room 1\tRoom 2\t5\n", ("Room 1", "Room 2", "5")),
        ('"New York" "St. Paul" 5\n', ("New York", "St. Paul", "5")),
        ("Paris, TX;Paris, FR;1,5\n", ("Paris, TX", "Paris, FR", "3/2")),
        ('"#1",007,1\n', ("#1", "007", "1")),
        ("{a},[b],0.1\n", ("{a}", "[b]", "1/10")),
        ("<a>,NA,1e-40\n", ("<a>", "NA", f"1/{10**40}")),
        ("c d 1\np c 2\n", ("c", "d", "1")),
        ("weight,a,b\n5,1,2\n", ("1", "2", "5")),
    ],
)
def test_rows_that_only_look_like_something_else(read, content, first):
    assert read.edges(content)[0] == first


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("a,b,n/a\nb,c,2\n", "line 1: edge 'a' - 'b': weight: 'n/a' is not a number"),
        ("a,b\nb,c,2\nc,d,3\n", "line 1: edge 'a' - 'b': no weight"),
        (CLEAN + "Ulm,Bonn,-1\n", "line 5: edge 'Ulm' - 'Bonn': weight: -1 is negative"),
        (CLEAN + "Ulm,Bonn,1e999999999\n", "past the limit"),
        (CLEAN + "Ulm,Bonn,1,5\n", "line 5: 4 cells where 3 are expected"),
        (CLEAN + "Total,,1204.75\n", "line 5: 'Total 1204.75' lacks a node"),
        (CLEAN + 'Ulm,"Bo', "line 5: not a valid table: a quotation mark is never closed"),
        ("Ulm,Bonn,9\n" + CLEAN, "line 1: an edge above the header"),
        ("a;b;1.234\nb;c;2\n", "--decimal point or --decimal comma"),
        ("a\tb\t1,234\nb\tc\t2\n", "--decimal point or --decimal comma"),
        ("a;b;1,5\nb;c;2.5\n", "line 1: '1,5' has a decimal comma, but line 2"),
        ("a b\nb c\n", "--weight unit"),
        ("a b 1 2\nb c 3 4\n", "--weight 3, --weight 4"),
        ("from,to,cost,length\na,b,1,2\n", "--weight cost, --weight length"),
        ("nr,x,y,cost\n1,a,b,2\n", "--columns"),
        ("source,target,weight,weight\na,b,1,2\n", "--weight 'weight 3', --weight 'weight 4'"),
        ("source,target,weight\n", "no edges"),
        ("%%MatrixMarket matrix\n2 2 1\n1 2 1\n", "then coordinate or array"),
    ],
)
def test_faults_and_ambiguities_are_named(read, content, words):
    assert words in read.error(content)


def test_options_settle_what_is_ambiguous(read):
    assert read.edges("a;b;1.234", decimal="point") == [("a", "b", "617/500")]
    assert read.edges("a;b;1.234", decimal="comma") == [("a", "b", "1234")]
    assert "as --decimal says" in read.error("a;b;1.5", decimal="comma")
    assert read.edges("nr,x,y,cost\n1,a,b,2\n", columns=("x", "y")) == [("a", "b", "2")]
    assert read.edges("5,a,b\n", columns=(3, 2)) == [("b", "a", "5")]
    assert read.edges("a b 1 2", weight="4") == [("a", "b", "2")]
    assert read.edges("a:b:1", delimiter=":") == [("a", "b", "1")]
    assert read.edges("Node 1,Node 2\nNode 2,x\n", weight="unit")[0] == ("Node 1", "Node 2", "1")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (SAVED["title"], "lines 1 to 3: skipped as a title"),
        (SAVED["unknown names"], "line 1: read as a header"),
        (SAVED["other names"], "the weights are its column 'cost'"),
        (ROWS + "#1,Ulm,4\n", "line 4: skipped as a comment"),
        (ROWS + "ULM,Bonn,4\n", "line 4: 'ULM' and 'Ulm' look alike"),
        ("1,2,1\n2.0,1,1\n", "'2.0' and '2' look alike"),
        ("a;b;1,234\n", "read with a decimal comma"),
    ],
)
def test_nothing_is_skipped_or_assumed_in_silence(read, content, words):
    read(content)
    assert words in read.notes


def test_a_clean_file_needs_no_note(read):
    read(CLEAN, root="Ulm")
    assert read.notes == ""


def test_direction(read):
    assert read("a b 1", root="b", directed=True).directed
    typed = "Source,Target,Type,Weight\na,b,Directed,1\n"
    assert read(typed, root="b").directed
    assert "line 3: some edges are directed" in read.error(typed + "b,c,Undirected,1\n")
    assert not read(typed + "b,c,Undirected,1\n", directed=False).directed
