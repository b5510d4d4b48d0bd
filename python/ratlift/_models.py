"""Circuits and Markov chains."""

import os
from typing import TYPE_CHECKING, Any

from ratlift import _native
from ratlift._formed import form_of, sums
from ratlift._formula import Factored, RationalFunction, Request, Sum
from ratlift._job import Job, Options
from ratlift._settings import ChainRequest, CircuitRequest
from ratlift._variables import Variables, read_variables

if TYPE_CHECKING:
    from typing_extensions import Unpack


def chain(
    path: str | os.PathLike[str],
    *,
    reach: str | None = None,
    reward: str | None = None,
    stationary: str | None = None,
    factor: bool = False,
    collect: Variables = (),
    series: tuple[Any, int] | None = None,
    journal: str | os.PathLike[str] | None = None,
    **options: "Unpack[Options]",
) -> RationalFunction | Factored | Sum:
    """A probability or an expected reward of a DTMC or a CTMC. Other options are as for `simplify`.

    Args:
        path: a file in Storm's ``.drn`` format, which may be gzipped.
        reach: gives the probability of reaching this label from the initial state.
        reward: with `reach`, gives the expected total of this reward model until then.
        stationary: gives the share of this label in the long run.
        factor, collect, series, journal: as for `reduce`.

    Raises:
        ValueError: the file has a fault, a name is unknown, or the reward is infinite.
    """
    label = reach if stationary is None else stationary
    if label is None or (stationary is not None and (reach, reward) != (None, None)):
        raise TypeError("give `reach`, with or without `reward`, or else `stationary`")
    call, form = Job(RationalFunction, **options), form_of(factor, collect, series)
    request = ChainRequest(os.fspath(path), label, reward, reach is None, call.listed_names(), call.reading)
    return _only_value(call, form, _native.chain(request, form, _path(journal), call.settings))


def circuit(
    path: str | os.PathLike[str],
    output: str | None = None,
    *,
    input: str | None = None,
    symbolic: Variables = (),
    operating_point: str | os.PathLike[str] | None = None,
    factor: bool = False,
    collect: Variables = (),
    series: tuple[Any, int] | None = None,
    journal: str | os.PathLike[str] | None = None,
    **options: "Unpack[Options]",
) -> RationalFunction | Factored | Sum:
    """A transfer function of a SPICE netlist, in ``s``. Other options are as for `simplify`.

    Args:
        output: ``"v(a)"``, ``"v(a,b)"`` or ``"i(V1)"``, which is taken over the input.
        input: the input source; by default the one with an AC value.
        symbolic: the elements, small-signal values or parameters that become variables, or ``"all"``.
        operating_point: the file that ``ngspice -b`` has printed for ``.op``.
        factor, collect, series, journal: as for `reduce`.

    Raises:
        ValueError: the netlist has a fault, or an element that cannot be modelled.
    """
    call, form = Job(RationalFunction, **options), form_of(factor, collect, series)
    names = [str(call.known(variable)) for variable in read_variables(symbolic)]
    request = CircuitRequest(
        os.fspath(path), output, input, names, _path(operating_point), call.listed_names(), call.reading
    )
    return _only_value(call, form, _native.circuit(request, form, _path(journal), call.settings))


def _path(given: str | os.PathLike[str] | None) -> str | None:
    return None if given is None else os.fspath(given)


def _only_value(call: Job, form: Request, answer: "_native._Formed") -> RationalFunction | Factored | Sum:
    [(_, _, value)] = sums(call, form, answer)
    _, collected, _, series = form
    return value if collected or series else value[1]
