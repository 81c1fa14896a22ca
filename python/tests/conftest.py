"""Fixtures. The tests use the installed package, or the command that ACTOR_DECODER_COMMAND names."""

import faulthandler
import sys

import pytest
import scipy.io
from support import CODE, run_command

from actor_decoder import Decoder

SECONDS_FOR_A_TEST = 240


@pytest.fixture(autouse=True)
def end_a_hung_test():
    """Many tests show that something does not hang. If it does, this ends the run with every thread's stack."""
    faulthandler.dump_traceback_later(SECONDS_FOR_A_TEST, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()


@pytest.fixture(scope="session")
def exported(tmp_path_factory):
    """A folder with the matrices of CODE, and a model of its noisy cycles."""
    folder = tmp_path_factory.mktemp("exported")
    run_command("export", "--code", CODE, "--out", folder)
    run_command("export", "--code", CODE, *"--noise phenomenological --cycles 2 --p 0.02 --format dem".split(), "--out", folder)
    return folder


@pytest.fixture(scope="session")
def hx(exported):
    return scipy.io.mmread(exported / "hx.mtx").tocsr().astype("uint8")


@pytest.fixture(scope="session")
def hz(exported):
    return scipy.io.mmread(exported / "hz.mtx").tocsr().astype("uint8")


@pytest.fixture(scope="session")
def lz(exported):
    return scipy.io.mmread(exported / "lz.mtx").tocsr().astype("uint8")


@pytest.fixture(scope="module")
def soft():
    """The soft decoder for X errors on CODE."""
    with Decoder.from_code(CODE, decoder="soft", error_probabilities=0.03) as decoder:
        yield decoder
