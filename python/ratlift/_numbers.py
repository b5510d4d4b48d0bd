"""The roots, sines and imaginary units of one job. Their relations show only in all of them at once."""

from collections.abc import Callable, Sequence

from ratlift import _native
from ratlift._settings import Reading

#: The start of the reader's note on its choice of branch.
BRANCH_NOTE = "roots are taken apart"


class Numbers:
    def __init__(self) -> None:
        self._texts: list[str] = []
        self._fallbacks: dict[int, Callable[[], str]] = {}

    def __len__(self) -> int:
        return len(self._texts)

    def add(self, text: str, fallback: Callable[[], str] | None = None) -> int:
        """Returns the index of the number. `fallback` gives another text, if the reader refuses this one."""
        if fallback:
            self._fallbacks[len(self._texts)] = fallback
        self._texts.append(f"({text}\n)")
        return len(self._texts) - 1

    def read(self, reading: Reading, others: Sequence[str], listed: Sequence[str] | None) -> _native.Numbers:
        """The numbers in order. The texts `others` name the job's variables, and `listed` their order."""

        def read(texts: Sequence[str], listed: Sequence[str] | None = None) -> _native.Numbers:
            return _native.Numbers(f"[{', '.join((*texts, *others, '0'))}]", reading, listed)

        try:
            return read(self._texts, listed)
        except ValueError as error:
            if not self._fallbacks:
                raise ValueError(_without_place(error)) from None
        taken = [text for index, text in enumerate(self._texts) if index not in self._fallbacks]
        # An inner number has the shorter text, and the better claim.
        for index in sorted(self._fallbacks, key=lambda index: len(self._texts[index])):
            try:
                read([*taken, self._texts[index]])
                taken.append(self._texts[index])
            except ValueError:
                self._texts[index] = self._fallbacks[index]()
        self._fallbacks = {}
        return self.read(reading, others, listed)


def _without_place(error: Exception) -> str:
    """A line of the joint text means nothing to the caller."""
    message = str(error)
    return message.partition(": ")[2] if message.startswith("line ") else message
