"""Decoders for sinter's `custom_decoders`. sinter knows them by their methods, so neither it nor Stim is imported."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ._decoder import Decoder, checked_options
from ._models import Model


class CompiledSinterDecoder:
    """A decoder for one of sinter's tasks, as `sinter.CompiledDecoder` describes it."""

    def __init__(self, decoder: Decoder) -> None:
        self._decoder = decoder

    def decode_shots_bit_packed(self, *, bit_packed_detection_event_data: NDArray[np.uint8]) -> NDArray[np.uint8]:
        return self._decoder.decode_batch(bit_packed_detection_event_data, bit_packed_shots=True, bit_packed_predictions=True)


class SinterDecoder:
    """An entry for sinter's `custom_decoders`, as `sinter.Decoder` describes it. It can be pickled."""

    def __init__(self, decoder: str = "soft", **options: object) -> None:
        """Takes the options of `Decoder`. It uses one thread by default, since sinter runs a worker on each core."""
        self._options = checked_options({"decoder": decoder, "threads": 1, **options})

    def compile_decoder_for_dem(self, *, dem: Model) -> CompiledSinterDecoder:
        return CompiledSinterDecoder(Decoder.from_detector_error_model(dem, **self._options))

    def decode_via_files(
        self,
        *,
        num_shots: int,
        num_dets: int,
        num_obs: int,
        dem_path: Path,
        dets_b8_in_path: Path,
        obs_predictions_b8_out_path: Path,
        tmp_dir: Path,
    ) -> None:
        """Decodes one b8 file into another, for `sinter predict`. Either may be a named pipe."""
        shot_bytes = (num_dets + 7) // 8
        with open(dets_b8_in_path, "rb") as events:
            shots = np.frombuffer(events.read(num_shots * shot_bytes), np.uint8).reshape(num_shots, shot_bytes)
        with Decoder.from_detector_error_model(Path(dem_path), **self._options) as decoder:
            predictions = decoder.decode_batch(shots, bit_packed_shots=True, bit_packed_predictions=True)
        Path(obs_predictions_b8_out_path).write_bytes(predictions.tobytes())

    def __repr__(self) -> str:
        return f"actor_decoder.SinterDecoder({', '.join(f'{name}={value!r}' for name, value in self._options.items())})"


def sinter_decoders() -> dict[str, SinterDecoder]:
    """The decoders "actor-soft" and "actor-bposd", for the `custom_decoders` of `sinter.collect`.

    In the shell, give `sinter collect` the flag `--custom_decoders_module_function actor_decoder:sinter_decoders`.
    """
    return {"actor-soft": SinterDecoder("soft"), "actor-bposd": SinterDecoder("bposd")}
