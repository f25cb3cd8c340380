import gzip
import io
import random
import tracemalloc
import zipfile

import numpy as np
import pytest

from pyflow import FormatError, Graph, InputError, as_graph, write_graph

from ..reading import assert_refused, edges, edges_of, read
from .test_fuzz import ROUNDS, SEED

CSR = {"format": b"csr", "shape": [2, 2], "data": [5], "indices": [1], "indptr": [0, 1, 1]}


def npz(**arrays):
    file = io.BytesIO()
    np.savez_compressed(file, **arrays)
    return file.getvalue()


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def npy(shape, data=b"", descr="<i8"):
    file = io.BytesIO()
    header = {"descr": descr, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(file, header)
    return file.getvalue() + data


def test_plain_arrays():
    data = npz(tails=np.array([5, 10**15], ">i8"), heads=[7.0, 5.0], capacities=[2**62 + 1, 3])
    assert edges(data) == edges(gzip.compress(data)) == [(5, 7, 2**62 + 1), (10**15, 5, 3)]
    assert edges(npz(tails=["a"], heads=["bé"], weights=[0.5])) == [("a", "bé", 0.5)]
    graph = read(npz(tails=[0, 1], heads=[1, 0], n_nodes=4, directed=True))
    assert (graph.n_nodes, graph.n_edges, graph.directed) == (4, 2, True)


def test_another_array_is_neither_used_nor_ignored():
    data = npz(tails=[0], heads=[1], time=[9])
    assert_refused(data, None, "capacity='time'")
    assert (edges(data, capacity="time"), edges(data, capacity=None)) == ([(0, 1, 9)], [(0, 1, 1)])


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
@pytest.mark.parametrize("is_symmetric", [False, True])
def test_scipy(layout, is_symmetric):
    sparse = pytest.importorskip("scipy.sparse")
    dense = np.random.default_rng(1).integers(-9, 9, (6, 6)).clip(0)
    matrix = sparse.csr_array(dense + dense.T * is_symmetric)
    file = io.BytesIO()
    sparse.save_npz(file, matrix.tobsr((2, 3)) if layout == "bsr" else matrix.asformat(layout))

    def arcs(graph):
        return sorted(edges_of(as_graph(graph, directed=True)))

    graph = read(file.getvalue())
    assert (graph.directed, arcs(graph)) == (not is_symmetric, arcs(as_graph(matrix)))


@pytest.mark.parametrize(
    ("arrays", "phrase"),
    [
        ({"x": [1]}, "no graph"),
        ({"tails": [1]}, "no array 'heads'"),
        ({"tails": np.array([1], object), "heads": [1]}, "pickled"),
        ({"tails": [1], "heads": [1, 2]}, "shape"),
        ({"tails": [1.5], "heads": [1]}, "not a whole number"),
        ({"tails": ["a"], "heads": [1]}, "text"),
        ({"tails": [1], "heads": [2], "n_nodes": 2}, "outside 0..1"),
        ({"tails": [1], "heads": [2], "capacities": [-1]}, "negative"),
        ({"pyflow_version": 4}, "upgrade"),
        (CSR | {"indices": [2]}, "outside 0..1"),
        (CSR | {"indptr": [0, 10**12, 1]}, "indptr"),
        (CSR | {"shape": [10**9, 10**9]}, "indptr"),
        (CSR | {"shape": [10**12, 10**12]}, "limits"),
        (CSR | {"shape": [2, 3]}, "square"),
    ],
)
def test_refusals(arrays, phrase):
    assert_refused(npz(**arrays), None, phrase)


def test_options_for_text_are_refused():
    with pytest.raises(InputError, match="skip_lines= does not apply"):
        read(npz(**CSR), skip_lines=1)
    assert_refused(npz(**CSR), None, "npz archive", format="csv")
    assert_refused("1 2\n", None, "not npz", format="npz")


@pytest.mark.parametrize(
    ("tails", "heads"),
    [
        (npy((10**9,)), npy((10**9,))),
        (npy((10**9,), descr="<U0"), npy((10**9,), descr="<U0")),
        (npy((1,), descr="<U100000000"), npy((1,))),
        (npy((2**21,), bytes(2**24)), npy((1,), bytes(8))),
        (npy((1,), bytes(2**24)), npy((1,), bytes(8))),
        (b"\x93NUMPY\x02\x00\x00\x00\x00\x01" + b" " * 2**24, npy((1,), bytes(8))),
    ],
    ids=["absent", "no width", "wide", "unequal", "surplus", "long header"],
)
def test_false_sizes_are_refused_before_allocation(tails, heads):
    data = zipped({"tails.npy": tails, "heads.npy": heads})
    tracemalloc.start()
    try:
        with pytest.raises(FormatError):
            read(data)
        assert tracemalloc.get_traced_memory()[1] < 2**20
    finally:
        tracemalloc.stop()


def test_damaged_archives_give_a_sound_graph_or_a_clear_error(tmp_path):
    saved = Graph.from_edges([("a", (1, 2), 0.5), ("a", 3, 2**60 + 1)])
    write_graph(saved, tmp_path / "a.npz", source="a", sink=3)
    samples = [
        (tmp_path / "a.npz").read_bytes(),
        npz(tails=[1, 2], heads=[2.0, 5.0], capacities=[1.5, 2], directed=True),
        npz(tails=["a"], heads=["b"]),
        npz(**CSR),
        npz(**CSR | {"format": b"bsr", "data": [[[5]]]}),
        npz(format=b"dia", shape=[2, 2], data=[[1, 2]], offsets=[1]),
        npz(format=b"coo", shape=[2, 2], data=[1, 2], row=[0, 0], col=[1, 1]),
    ]
    rng = random.Random(SEED)

    def damaged(data):
        at = rng.choice([rng.randrange(len(data)), rng.randrange(8, 64), -rng.randint(2, 24)])
        return data[:at] + bytes([rng.choice(b"\0\1\2\x7f\xff-019,[]{}fubUSO>")]) + data[at + 1 :]

    n_read = 0
    for _ in range(ROUNDS):
        data = rng.choice(samples)
        if rng.random() < 0.2:
            data = damaged(data)
        else:  # Inside the archive, so that its checksums hold.
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                members = {name: archive.read(name) for name in archive.namelist()}
            name = rng.choice(list(members))
            data = zipped(members | {name: damaged(members[name])})
        try:
            graph = read(data)
        except FormatError:
            continue
        assert all(0 <= end < graph.n_nodes for end in [*graph.tails, *graph.heads]), data
        assert all(capacity >= 0 for capacity in graph.capacities), data
        n_read += 1
    assert n_read > ROUNDS // 20
