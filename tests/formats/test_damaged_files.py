"""A damaged file gives a game or an `InputError`, never anything else."""

import gzip
import re
from contextlib import suppress

import pytest
from hypothesis import given, settings, strategies as st

from exactgame.errors import InputError
from exactgame.formats.certificates import verify
from exactgame.formats.graphs.writing import WRITERS
from exactgame.model.game import Game

GAME = Game([("r", "é", "0.5"), ("é", "b", 2), ("b", "r", 3)], root="r", coordinates={"r": (1, 2)})
TSPLIB = "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: "
SAMPLES = [
    *(write(GAME) for write in WRITERS.values()),
    'A title\nvon;nach;km\nr;b;1,5\n# remark\n"b";c;1.200,5\n',
    "r b {'weight': 1}\nb c {'weight': 2}\n",
    '{"root": "r", "edges": [["r", "b", 0.5], ["b", 1, "1/3"]], "tree": [0, 1], "subsidies": {}}',
    '{"graph": {"demands": {"0": {"1": 5}}}, "nodes": [{"id": 0, "pos": [1, 2]}, {"id": 1, '
    '"pos": [3, 4]}], "links": [{"source": 0, "target": 1, "weight": 1}]}',
    '<graphml><key id="w" for="edge" attr.name="weight"><default>1</default></key><graph>'
    '<node id="r"><graph><node id="b"/></graph></node><edge source="r" target="b"/>'
    "</graph></graphml>",
    "SECTION Graph\nNodes 2\nArcs 1\nA 1 2 3 4\nEND\nSECTION Terminals\nTerminals 1\nRoot 1\nT 2\n"
    "END\nSECTION Coordinates\nDD 1 0 0\nEND\nEOF\n",
    "p sp 2 2\na 1 2 3\na 2 1 4\n",
    TSPLIB + "GEO\nNODE_COORD_SECTION\n1 0 0\n2 3.30 4\n3 -5 6\nDEPOT_SECTION\n2\n-1\nEOF\n",
    TSPLIB + "EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\n"
    "EDGE_DATA_FORMAT: ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n-1\n",
    "NODES (\nr ( 1 2 )\nb ( 3 4 )\n)\nLINKS (\nL ( r b ) 0 0 0 1 ( 1 2 )\n)\n"
    "DEMANDS (\nD ( r b ) 1 2 UNLIMITED\n)\n",
    "C~\n",
]
BESIDE = [
    "r é\nb é\n",
    "u,v,subsidy,edge\nr,b,1,2\n",
    '[["r", "b", 3], ["b", "é", 2]]',
    '{"tree": [0, 1]}',
]
SCRAPS = [
    *"\n\t ,;\"'#[]{}()<>&/\\-.:0~²٣\x85\u2028",
    *("", "-1", "1e99999", "9" * 5000, "1/0", "null", "true", "NaN", "[]", "{}", "END", "&#0;"),
    *("\\ud800", "&#55296;", "1e-9999", "r", "b"),
]
OPTIONS = [
    *({}, {}, {}, {"weight": "unit"}, {"weight": "geo"}, {"root": "r", "component": True}),
    *({"players": "terminals"}, {"directed": False}, {"columns": (2, 1)}, {"decimal": "comma"}),
]


@st.composite
def damaged(draw, samples):
    pieces = re.findall(r'"\w*"|[\w.]+|.', draw(st.sampled_from(samples)), re.DOTALL)
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(pieces)))
        end = start + draw(st.sampled_from([0, 1, 1, 1, 2, 7, 1000]))
        pieces[start:end] = [draw(st.sampled_from(SCRAPS + pieces))]
    data = "".join(pieces).encode()
    if draw(st.integers(0, 9)) == 9:
        data = draw(st.sampled_from([data, gzip.compress(data), data.decode().encode("utf-16")]))
        at = draw(st.integers(0, len(data)))
        data = data[:at] + draw(st.binary(max_size=2)) + data[at + 1 :]
    return data


@pytest.mark.parametrize("sample", SAMPLES, ids=range(len(SAMPLES)))
def test_the_samples_are_sound(read, sample):
    assert read(sample) if sample.startswith('{"root') else read(sample, weight="unit")


@settings(max_examples=1200)
@given(data=damaged(SAMPLES), options=st.sampled_from(OPTIONS))
def test_damaged_games(read, data, options):
    try:
        game = read(data, **options)
    except InputError as error:
        assert "\n" not in str(error) and len(str(error)) < 2000
    else:
        assert Game.from_json(game.to_json()) == game


@settings(max_examples=300)
@given(data=damaged(BESIDE), option=st.sampled_from(["tree", "subsidies"]))
def test_damaged_files_beside_a_graph(read, data, option):
    with suppress(InputError):
        assert read(SAMPLES[0], **{option: data}).edges == GAME.edges


@pytest.mark.filterwarnings("ignore::exactgame.formats.decoding.InputWarning")
@settings(max_examples=100)
@given(data=st.data())
def test_damaged_certificates(read, examples, data):
    sound = examples.parent / "tests" / "frozen" / "v1" / "enforce-broadcast.certificate.json"
    with suppress(InputError):
        assert str(verify(read.file(data.draw(damaged([sound.read_text()])))))
