"""The arrays that decode and decode_batch take and give."""

import numpy as np
import pytest
import scipy.sparse
from support import CODE, HAMMING, QUBITS, packed, random_bits, syndromes_of

import actor_decoder._decoder
from actor_decoder import Decoder


@pytest.fixture(scope="module")
def hamming():
    with Decoder.from_check_matrix(HAMMING) as decoder:
        yield decoder


@pytest.fixture(scope="module")
def syndromes(hz):
    return syndromes_of(random_bits(101, QUBITS, 0.03), hz)


@pytest.fixture(scope="module")
def corrections(soft, syndromes, hz):
    """Those of decode, shot by shot."""
    result = np.array([soft.decode(syndrome) for syndrome in syndromes])
    assert result.dtype == np.uint8
    np.testing.assert_array_equal(syndromes_of(result, hz), syndromes)
    return result


@pytest.mark.parametrize("convert", [
    *(lambda bits, dtype=dtype: bits.astype(dtype) for dtype in [bool, "i1", "u1", ">i2", "i4", "i8", "u8", "f4"]),
    np.asfortranarray,
    lambda bits: np.repeat(bits, 2, axis=1)[:, ::2],
    lambda bits: bits[::-1, ::-1].copy()[::-1, ::-1],
    np.ndarray.tolist,
    scipy.sparse.csr_matrix,
])
def test_a_batch_of_any_type_and_order_decodes_as_its_shots_do(convert, soft, syndromes, corrections):
    np.testing.assert_array_equal(soft.decode_batch(convert(syndromes)), corrections)


@pytest.mark.parametrize("convert", [np.asarray, np.asfortranarray, lambda rows: rows.astype(int)])
def test_packed_shots_and_predictions(convert, soft, syndromes, corrections):
    shots = convert(packed(syndromes))
    np.testing.assert_array_equal(soft.decode_batch(shots, bit_packed_shots=True), corrections)
    np.testing.assert_array_equal(soft.decode_batch(shots, True, True), packed(corrections))


def test_an_empty_batch(soft):
    results, stats = soft.decode_batch(np.zeros((0, soft.num_detectors), int), return_stats=True)
    assert (results.shape, stats.status.shape) == ((0, QUBITS), (0,))


def test_a_batch_in_several_requests_and_threads(soft, syndromes, corrections, monkeypatch):
    _, expected = soft.decode_batch(syndromes, return_stats=True)
    monkeypatch.setattr(actor_decoder._decoder, "_REQUEST_BYTES", 2000)
    decoder = Decoder.from_code(CODE, decoder="soft", error_probabilities=0.03, threads=3, batch=4)
    results, stats = decoder.decode_batch(syndromes, return_stats=True)
    np.testing.assert_array_equal(results, corrections)
    np.testing.assert_array_equal(stats.rounds, expected.rounds)


def test_a_batch_far_larger_than_a_pipe(hz):
    errors = np.tile(np.eye(QUBITS, dtype=np.uint8), (500, 1))
    np.testing.assert_array_equal(Decoder.from_code(CODE).decode_batch(syndromes_of(errors, hz)), errors)


@pytest.mark.parametrize("call, cause", [
    (lambda d: d.decode([1, 0]), r"syndrome has the shape \(2,\), but must be 3 zeros and ones"),
    (lambda d: d.decode([[1, 0, 0]]), "decode_batch takes many shots"),
    (lambda d: d.decode([1, 2, 0]), r"syndrome\[1\] is 2, but must be 0 or 1; take it modulo 2"),
    (lambda d: d.decode([1, 0, -1]), r"syndrome\[2\] is -1"),
    (lambda d: d.decode([256, 0, 0]), r"syndrome\[0\] is 256"),
    (lambda d: d.decode([0.5, 0, 0]), r"syndrome\[0\] is 0.5"),
    (lambda d: d.decode("100"), "must be an array of booleans or numbers"),
    (lambda d: d.decode(None), "must be an array of booleans or numbers"),
    (lambda d: d.decode_batch([1, 0, 0]), "decode takes one shot"),
    (lambda d: d.decode_batch([[1, 0, 0], [0, 3, 0]]), r"shots\[1, 1\] is 3"),
    (lambda d: d.decode_batch([[1, 0, 0], [0, 1]]), "shots is no array"),
    (lambda d: d.decode_batch(HAMMING), "its transpose would fit"),
    (lambda d: d.decode_batch([[5]]), "would fit bit_packed_shots=True"),
    (lambda d: d.decode_batch([[1, 0, 0]], bit_packed_shots=True), "would fit bit_packed_shots=False"),
    (lambda d: d.decode_batch([[1], [128]], bit_packed_shots=True), r"shots\[1\] has a bit set past its 3 bits"),
    (lambda d: d.decode_batch([[257]], bit_packed_shots=True), r"shots\[0, 0\] is 257"),
    (lambda d: d.decode_batch([[True]], bit_packed_shots=True), "must hold bytes"),
])
def test_refuses_with_the_cause_and_goes_on(call, cause, hamming):
    with pytest.raises(ValueError, match=cause):
        call(hamming)
    assert hamming.decode([1, 1, 0]).tolist() == [0, 0, 1, 0, 0, 0, 0]
