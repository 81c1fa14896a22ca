"""The entries for sinter. The last tests need sinter and Stim themselves."""

import pickle

import numpy as np
import pytest
from support import REPETITION_DEM, FakeStimModel, started_by

import actor_decoder

EVENTS = np.array([[0b0001], [0b0100], [0b0010]], np.uint8)
PREDICTIONS = np.array([[1], [0], [1]], np.uint8)


@pytest.mark.parametrize("name", ["actor-soft", "actor-bposd"])
def test_an_entry_pickles_and_decodes_on_one_thread(name):
    entry = pickle.loads(pickle.dumps(actor_decoder.sinter_decoders()))[name]
    compiled, child = started_by(lambda: entry.compile_decoder_for_dem(dem=FakeStimModel()))
    assert {"--threads=1", f"--decoder={name.removeprefix('actor-')}"} <= set(child.cmdline())

    predictions = compiled.decode_shots_bit_packed(bit_packed_detection_event_data=EVENTS)
    np.testing.assert_array_equal(predictions, PREDICTIONS, strict=True)
    assert compiled.decode_shots_bit_packed(bit_packed_detection_event_data=EVENTS[:0]).shape == (0, 1)


def test_an_entry_decodes_files(tmp_path):
    (tmp_path / "model.dem").write_text(REPETITION_DEM)
    EVENTS.tofile(tmp_path / "events.b8")
    actor_decoder.SinterDecoder(effort=2).decode_via_files(
        num_shots=3, num_dets=4, num_obs=1, dem_path=tmp_path / "model.dem", dets_b8_in_path=tmp_path / "events.b8",
        obs_predictions_b8_out_path=tmp_path / "predictions.b8", tmp_dir=tmp_path)
    assert (tmp_path / "predictions.b8").read_bytes() == PREDICTIONS.tobytes()


def test_sinter_collects_the_failure_rate_that_simulate_finds():
    stim = pytest.importorskip("stim")
    sinter = pytest.importorskip("sinter")
    circuit = stim.Circuit.generated("surface_code:rotated_memory_z", distance=3, rounds=3, after_clifford_depolarization=0.01)
    (collected,) = sinter.collect(
        num_workers=2, tasks=[sinter.Task(circuit=circuit)], max_shots=5000,
        decoders=["actor-soft"], custom_decoders=actor_decoder.sinter_decoders())
    (simulated,) = actor_decoder.simulate(dem=circuit.detector_error_model(), max_shots=collected.shots)

    # sinter takes no seed. Five standard deviations are passed once in a million runs.
    assert simulated.errors > 30
    assert abs(collected.errors - simulated.errors) < 5 * np.sqrt(collected.errors + simulated.errors)
    assert sinter.TaskStats(**simulated).errors == simulated.errors
