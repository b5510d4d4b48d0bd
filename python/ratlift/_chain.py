"""Markov chains in Storm's format."""

import os
from typing import TYPE_CHECKING, Any

from ratlift import _native
from ratlift._formed import form_of, sums
from ratlift._formula import Factored, RationalFunction, Sum
from ratlift._job import Job, Options
from ratlift._settings import ChainRequest
from ratlift._variables import Variables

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
    stored = None if journal is None else os.fspath(journal)
    [(_, _, value)] = sums(call, form, _native.chain(request, form, stored, call.settings))
    return value if form[1] or series else value[1]
