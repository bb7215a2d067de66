import gzip
from fractions import Fraction
from itertools import combinations

import networkx
import pytest

from exactgame import InputError
from exactgame.constructions import BinPacking, solve_bin_packing, solve_independent_set, solve_sat
from exactgame.formats.problems import read_bin_packing, read_cnf, read_cubic_graph

K4 = list(combinations("1234", 2))


def listing(pattern, edges=K4):
    return "".join(pattern.format(u, v) + "\n" for u, v in edges)


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "input"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.mark.parametrize(
    "content",
    [
        "p cnf 3 2\n1 -2 0\n3 3 0\n",
        "c title\n\np  cnf 9 2 \n 1\n-2 0 3\nc within\n3 0",
        "p cnf 3 2\n1 -2 0\n3 3 0\n%\n0\n\n",
        "p cnf 3 2\n1 -2 0\n3 3 0\n0\n",
        "p cnf 3 2\n1 -2 0 c why\n3 3",
        "P CNF 3 2\r\n+1\t\u22122\t0\r\n3 3 0\r\n".encode("utf-16"),
        gzip.compress(b"p cnf 3 2\n1 -2 0\n3 3 0\n", mtime=0),
    ],
)
def test_formulas_as_they_are_found(saved, content):
    assert read_cnf(saved(content)).clauses == ((1, -2), (3, 3))


def test_an_announced_empty_clause_is_kept(saved):
    assert read_cnf(saved("p cnf 1 2\n1 0\n0\n")).clauses == ((1,), ())


@pytest.mark.parametrize(
    "content",
    [
        "3\n10\n2.5\n4\n6\n",
        "3 10 2.5 4 6",
        "# items\n3\n10.0\n\n2.5, 4, 6 # sizes\n",
        "3;;\n10;;\n5/2;4;6\n;;\n",
        " 1\n demo_0\n 10.0 3 2\n2.5\n4\n6\n",
        "demo_0\n10 3 2\n2.5\n4\n6\n",
    ],
)
def test_items_as_they_are_found(saved, content):
    assert read_bin_packing(saved(content)) == BinPacking(["5/2", 4, 6], capacity=10, bins=2)


def test_picking_items_and_bins(saved):
    path = saved("2\nfirst\n5 1 1\n3\nsecond\n6 2 2\n1\n2\n")
    assert read_bin_packing(path, instance=2) == BinPacking([1, 2], capacity=6, bins=2)
    assert read_bin_packing(path, instance="first", bins=4) == BinPacking([3], capacity=5, bins=4)
    with pytest.raises(InputError, match="no instance 3; give a number from 1 to 2 or a name"):
        read_bin_packing(path, instance=3)


@pytest.mark.parametrize(
    "content",
    [
        listing("{} {}"),
        "# K4\n" + listing("{}\t{} {{}}"),
        listing("{} {} {{'weight': 1, 'colour': 2}}"),
        "source,target,weight\n" + listing('"{}","{}",1.5'),
        "Exported edges\n\nid;source;target;note\n" + listing("7;{};{};checked"),
        "\n".join(networkx.generate_gml(networkx.Graph(K4))),
        "\n".join(networkx.generate_graphml(networkx.Graph(K4))),
        "4 6\n" + listing("{} {}"),
        listing("{0} {1}\n{1} {0}"),
        "c K4\np edge 4 6\n" + listing("e {} {}"),
        "p td 4 6\n" + listing("{} {}"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*skipped as a title")
def test_edge_lists_as_they_are_found(saved, content):
    assert list(read_cubic_graph(saved(content)).edges) == K4


def test_nodes_may_be_named_like_columns_or_comments(saved):
    edges = list(combinations("uvcp", 2))
    assert list(read_cubic_graph(saved(listing("{} {}", edges))).edges) == edges


@pytest.mark.parametrize("write", [networkx.to_graph6_bytes, networkx.to_sparse6_bytes])
@pytest.mark.parametrize("header", [False, True])
def test_graph6_and_sparse6(saved, write, header):
    graph = networkx.circular_ladder_graph(40)
    path = saved(write(networkx.complete_graph(4), header=header) + write(graph, header=False))
    read = {frozenset(map(int, edge)) for edge in read_cubic_graph(path, instance=2).edges}
    assert read == set(map(frozenset, graph.edges))


@pytest.mark.parametrize(
    ("problem", "content", "message"),
    [
        ("sat", "", "it is empty"),
        ("sat", "1 2 0\n", "line 1: expected the DIMACS header"),
        ("sat", "p wcnf 2 1\n5 1 2 0\n", "line 1: expected the DIMACS header"),
        ("sat", "p cnf 2 2\n1 2 0\n", "announces 2 clauses, but the file has 1"),
        ("sat", "p cnf 2 1\n1 0\n2 0\n", "announces 1 clauses, but the file has 2"),
        ("sat", "p cnf 2 1\n1 3 0\n", "line 2: variable 3 is past the 2"),
        ("sat", "p cnf 2 1\n1 2.0 0\n", "line 2: '2.0' is not a literal"),
        ("sat", "C~\n", "this is a graph6 file"),
        ("sat", '{"edges": []}', "this is a JSON file"),
        ("bin-packing", "p cnf 1 1\n1 0\n", "this is a DIMACS CNF formula"),
        ("bin-packing", "EFz_\nEUxo\n", "this is a graph6 file"),
        ("bin-packing", listing("{} {}"), "the item count is 1, but 10 sizes follow"),
        ("bin-packing", "Dear all,\nhello\n", "line 1: expected a number, or an instance's name"),
        ("bin-packing", "7\n", "expected the item count, the capacity and the sizes"),
        ("bin-packing", "2\n10\n2,5\n4\n", "the comma on line 3 parts two numbers"),
        ("bin-packing", "2\n10\n-2\n4\n", "line 3: size: -2 is not positive"),
        ("bin-packing", "2\n10\n2\nfour\n", "line 4: size: 'four' is not a number"),
        ("bin-packing", "2\na\n5 1 1\n3\nb\n5 1 1\n3\n", "2 instances; pick one with --instance"),
        ("bin-packing", "2\na\n5 1 1\n3\n", "the number of instances, which is 1"),
        ("bin-packing", "1\na\n5 1\n3\n", "line 3: expected 'CAPACITY ITEMS BEST-KNOWN-BINS'"),
        ("independent-set", "EFz_\nEUxo\n", "2 graphs; pick one with --instance"),
        ("independent-set", "EFz\n", "line 1: expected a whole graph in graph6"),
        ("independent-set", "D~{\n", "line 1: the graph is not cubic: node '0' has degree 4"),
        ("independent-set", "D~?\n", "node '4' has degree 0"),
        ("independent-set", ":~~~~~~~~\n", "more nodes than the reduction takes"),
        ("independent-set", "p edge 5 6\n" + listing("e {} {}"), "announces 5 nodes"),
        ("independent-set", listing("{} {}") + "2 1\n", "given twice"),
        ("independent-set", "6\n10\n2\n", "no list of edges; expected a graph"),
        ("independent-set", "p cnf 1 1\n1 0\n", "this is a DIMACS CNF formula"),
        ("independent-set", "SECTION Graph\nNodes 2\n", "this is a Steiner file"),
    ],
)
def test_bad_files_are_refused_with_the_reason(run, saved, problem, content, message):
    path = saved(content)
    code, printed, error = run("reduce", problem, path)
    assert (code, printed) == (2, "")
    assert f"{path}: " in error
    assert message in error


@pytest.mark.parametrize(
    ("name", "variables", "clauses", "satisfiable"),
    [
        ("aim-50-1_6-no-1", 50, 80, False),
        ("aim-50-1_6-yes1-1", 50, 80, True),
        ("pret60_25", 60, 160, False),
        ("uf20-01", 20, 91, True),
        ("unsat_3sat4", 12, 16, False),
    ],
)
def test_satlib(shared_data, name, variables, clauses, satisfiable):
    formula = read_cnf(shared_data / "cnf" / f"{name}.cnf")
    assert (len(formula.variables), len(formula.clauses)) == (variables, clauses)
    assert max(map(len, formula.clauses)) == 3
    assert (solve_sat(formula) is not None) == satisfiable


@pytest.mark.parametrize("number", range(20))
def test_falkenauers_triplets_fill_their_bins_exactly(shared_data, number):
    instance = read_bin_packing(shared_data / "binpack/binpack5.txt", instance=f"t60_{number:02}")
    assert (len(instance.sizes), instance.capacity, instance.bins) == (60, 100, 20)
    levels = [Fraction(0)] * 20
    for size, bin_ in zip(instance.sizes, solve_bin_packing(instance), strict=True):
        levels[bin_] += size
    assert levels == [100] * 20


@pytest.mark.parametrize(("nodes", "count"), [(4, 1), (6, 2), (8, 5), (10, 19), (12, 85)])
def test_all_small_cubic_graphs(shared_data, nodes, count):
    path = shared_data / "cubic" / f"cubic{nodes:02}.g6"
    for number in range(1, count + 1):
        graph = read_cubic_graph(path, instance=number)
        complement = networkx.complement(networkx.Graph(graph.edges))
        assert len(graph.nodes) == nodes
        assert len(solve_independent_set(graph)) == max(map(len, networkx.find_cliques(complement)))
    with pytest.raises(InputError, match=f"from 1 to {count}"):
        read_cubic_graph(path, instance=count + 1)
