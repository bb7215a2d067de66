"""Run Coq and OCaml on the development, with all that they write kept in the user's cache.

Each compiled file has a folder there, named by a hash of its source and of all that it requires.
So every command and every checkout shares one build, and an edit rebuilds only what it reaches.
A folder appears whole, by a rename, and never changes; concurrent runs are therefore safe.
One that has lost a file is made again. Coq checks the files that it loads, but nothing would check
a program, so each has a checksum.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from graphlib import TopologicalSorter
from pathlib import Path

from exactgame.clock import Clock
from exactgame.errors import InputError

SOURCES = Path(__file__).parent
LIBRARY = "ExactGame"
INSTALL = "apt-get install coq libzarith-ocaml-dev libyojson-ocaml-dev"
_OCAML_PACKAGES = "zarith,yojson"
_OCAML_OPTIONS = ("-w", "-a", "-inline", "100", "-package", _OCAML_PACKAGES, "-linkpkg")


class BuildError(InputError):
    """Coq or OCaml refused a source. The message ends with what the tool printed."""


def tool(name: str) -> str:
    """The path of a program such as coqc or coqchk; an InputError says how to install it."""
    path = shutil.which(name)
    if path is None:
        raise _not_installed(name)
    return path


def require(*, ocaml: bool = False) -> None:
    """Raise an InputError unless Coq is installed, and with `ocaml`, all that `link` needs."""
    tool("coqc")
    tool("coqdep")
    for package in _OCAML_PACKAGES.split(",") if ocaml else ():
        if subprocess.run([tool("ocamlfind"), "query", package], capture_output=True).returncode:
            raise _not_installed(f"OCaml's {package}")


def cache_folder() -> Path:
    """Where builds are kept. It can be deleted whenever nothing is running."""
    if chosen := os.environ.get("EXACTGAME_CACHE"):
        return Path(chosen).absolute() / "coq"
    base = Path(os.environ.get("XDG_CACHE_HOME", ""))
    return (base if base.is_absolute() else Path.home() / ".cache") / "exactgame" / "coq"


def all_files(sources: Path = SOURCES) -> list[str]:
    """Every Coq file, named as `build` takes it: "Library/Sums.v"."""
    return sorted(path.relative_to(sources).as_posix() for path in sources.rglob("*.v"))


def build(targets: Iterable[str], *, sources: Path = SOURCES, clock: Clock | None = None) -> Path:
    """Compile these files and what they require. Return the folder for `-Q FOLDER ExactGame`.

    Raises `OutOfTime` between two files, once the clock has expired.
    """
    units = _read_units(targets, sources)
    _compile_missing(units, clock or Clock())
    key = _digest(sorted(unit.key for unit in units.values()))
    return _cached(
        f"library-{key}",
        lambda folder: _gather(units.values(), folder),
        lambda folder: all(_is_there((folder / name).with_suffix(".vo")) for name in units),
    )


def run_script(script: str, targets: Iterable[str], *, sources: Path = SOURCES) -> str:
    """Build the targets, run a Coq script that may require them, and return what it prints."""
    library = build(targets, sources=sources)
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "Script.v").write_text(script, encoding="utf-8")
        return _run(["coqc", "-q", "-Q", str(library), LIBRARY, "Script.v"], Path(scratch))


def link(extraction: str, ocaml_files: Sequence[str], *, sources: Path = SOURCES) -> Path:
    """Return the program made of what the Coq file `extraction` extracts, then of `ocaml_files`.

    The extraction writes to its current folder, as in `Extraction "name.ml" ...`. The OCaml files
    are named relative to `sources`, each after those that it uses, and may use zarith and yojson.
    """
    units = _read_units([extraction], sources)
    texts = {Path(name).name: (sources / name).read_text("utf-8") for name in ocaml_files}

    def compile_program(folder: Path) -> None:
        require(ocaml=True)
        _compile_missing(units, Clock())
        made = units[extraction].folder
        extracted = [*sorted(made.glob("*.mli")), *sorted(made.glob("*.ml"))]
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            for path in extracted:
                shutil.copy(path, scratch)
            for name, text in texts.items():
                Path(scratch, name).write_text(text, encoding="utf-8")
            files = [*(path.name for path in extracted), *texts]
            command = ["ocamlfind", "ocamlopt", *_OCAML_OPTIONS, *files, "-o", "../program"]
            _run(command, Path(scratch))
        (folder / "checksum").write_bytes(_checksum(folder / "program"))

    inputs = [units[extraction].key, _stamp("ocamlfind"), *_OCAML_OPTIONS, *texts, *texts.values()]
    return _cached(f"program-{_digest(inputs)}", compile_program, _holds_program) / "program"


@dataclass(frozen=True)
class _Unit:
    """A Coq file as it was read, and every file that it requires, directly or not."""

    name: str
    text: str
    requires: frozenset[str]
    key: str

    @property
    def folder(self) -> Path:
        return cache_folder() / f"{Path(self.name).stem}-{self.key}"


def _read_units(targets: Iterable[str], sources: Path) -> dict[str, _Unit]:
    compiler = _stamp("coqc")
    direct = _direct_requirements(sources)
    units: dict[str, _Unit] = {}

    def read(name: str, waiting: tuple[str, ...]) -> _Unit:
        if name not in direct:
            raise BuildError(f"there is no Coq file {name} in {sources}")
        if name in waiting:
            raise BuildError(f"the Coq file {name} requires itself")
        if name not in units:
            earlier = [read(other, (*waiting, name)) for other in direct[name]]
            text = (sources / name).read_text("utf-8")
            requires = frozenset(direct[name]).union(*(unit.requires for unit in earlier))
            key = _digest([compiler, name, text, *(unit.key for unit in earlier)])
            units[name] = _Unit(name, text, requires, key)
        return units[name]

    for target in targets:
        read(target, ())
    return units


def _direct_requirements(sources: Path) -> dict[str, list[str]]:
    """Read coqdep's rules, which look like "A.vo A.glob: A.v ./B.vo"."""
    direct = {}
    for rule in _run(["coqdep", "-Q", ".", LIBRARY, *all_files(sources)], sources).splitlines():
        made, _, needed = rule.partition(": ")
        if made.split()[0].endswith(".vo"):
            name, *others = (Path(word) for word in needed.split())
            ours = [path for path in others if path.suffix == ".vo" and not path.is_absolute()]
            direct[name.as_posix()] = sorted(path.with_suffix(".v").as_posix() for path in ours)
    return direct


def _compile_missing(units: dict[str, _Unit], clock: Clock) -> None:
    order = TopologicalSorter({name: unit.requires for name, unit in units.items()})
    order.prepare()
    running: dict[Future[None], str] = {}
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        while order.is_active():
            clock.check()
            running |= {pool.submit(_compile, units[n], units): n for n in order.get_ready()}
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                future.result()
                clock.report(f"Coq compiled {running[future]}")
                order.done(running.pop(future))
    finally:
        pool.shutdown(cancel_futures=True)


def _compile(unit: _Unit, units: dict[str, _Unit]) -> None:
    def run_coqc(folder: Path) -> None:
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            _gather([units[name] for name in unit.requires], Path(scratch))
            source = Path(scratch, unit.name)
            source.parent.mkdir(parents=True, exist_ok=True)
            source.write_text(unit.text, encoding="utf-8")
            _run(["coqc", "-q", "-noglob", "-Q", ".", LIBRARY, unit.name], Path(scratch))
            for made in [source.with_suffix(".vo"), *Path(scratch).glob("*.ml*")]:
                made.rename(folder / made.name)

    compiled = Path(unit.name).with_suffix(".vo").name
    _cached(unit.folder.name, run_coqc, lambda folder: _is_there(folder / compiled))


def _gather(units: Iterable[_Unit], folder: Path) -> None:
    """Lay compiled files out under their logical names."""
    for unit in units:
        place = (folder / unit.name).with_suffix(".vo")
        place.parent.mkdir(parents=True, exist_ok=True)
        try:
            place.hardlink_to(unit.folder / place.name)
        except OSError:  # Some file systems have no hard links.
            shutil.copy(unit.folder / place.name, place)


def _cached(name: str, fill: Callable[[Path], None], is_whole: Callable[[Path], bool]) -> Path:
    """The cache's folder of this name, which `fill` makes if it is missing or damaged."""
    folder = cache_folder() / name
    if is_whole(folder):
        return folder
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with _locked(folder.with_name(f"{name}.lock")):
            if not is_whole(folder):
                with tempfile.TemporaryDirectory(prefix="unfinished-", dir=folder.parent) as work:
                    draft = Path(work, name)
                    draft.mkdir()
                    fill(draft)
                    if folder.exists() and not is_whole(folder):
                        folder.rename(Path(work, "damaged"))
                    draft.rename(folder)
    except OSError as error:
        if not is_whole(folder):  # Otherwise a concurrent run made it first.
            raise InputError(
                f"cannot build in {folder.parent}: {error.strerror}; "
                "set EXACTGAME_CACHE to a folder that can be written"
            ) from None
    return folder


def _is_there(file: Path) -> bool:
    """A power cut can leave a file empty."""
    return os.path.isfile(file) and file.stat().st_size > 0


def _holds_program(folder: Path) -> bool:
    try:
        return (folder / "checksum").read_bytes() == _checksum(folder / "program")
    except OSError:
        return False


def _checksum(file: Path) -> bytes:
    return hashlib.sha256(file.read_bytes()).hexdigest().encode()


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Keep concurrent runs from doing the same work. Nothing else depends on the lock."""
    with path.open("w") as file:
        if sys.platform != "win32":
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        yield


def _run(command: Sequence[str], folder: Path) -> str:
    name, *arguments = command
    done = subprocess.run(
        [tool(name), *arguments],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        said = (done.stderr or done.stdout).strip()
        raise BuildError(f"{name} failed with exit code {done.returncode}:\n{said}")
    return done.stdout


def _stamp(name: str) -> str:
    """Changes when the tool is replaced, and is quicker than asking for its version."""
    path = Path(tool(name)).resolve()
    status = path.stat()
    return f"{path} {status.st_size} {status.st_mtime_ns}"


def _digest(parts: Iterable[str]) -> str:
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:32]


def _not_installed(what: str) -> InputError:
    return InputError(f"--coq needs {what}, which is not installed. On Debian, run: {INSTALL}")
