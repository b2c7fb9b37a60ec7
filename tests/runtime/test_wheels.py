"""Where the browser's wheels come from, and what of them ships."""

import gzip
import hashlib
import io
import tarfile
import zipfile
from pathlib import Path

import pytest

from buildkit import common, runtime, wheels
from buildkit.common import BuildError, write_tree

FILE_NAME = "sample-1.0-py3-none-any.whl"


def sample_wheel(summary: str) -> bytes:
    files = {
        "METADATA": f"Metadata-Version: 2.1\nName: sample\nVersion: 1.0\nSummary: {summary}\n",
        "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, text in files.items():
            archive.writestr(zipfile.ZipInfo(f"sample-1.0.dist-info/{name}"), text)
    return packed.getvalue()


GENUINE, OTHER_BUILD = sample_wheel("genuine"), sample_wheel("another build")
WHEEL = wheels.Wheel(FILE_NAME, hashlib.sha256(GENUINE).hexdigest())


@pytest.fixture
def published(pip_index: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    """The file that pip finds for WHEEL. The build's cache is empty."""
    monkeypatch.setattr(common, "CACHE", tmp_path / "cache")
    monkeypatch.delenv(wheels.SOURCE_SETTING, raising=False)
    write_tree(pip_index, {FILE_NAME: GENUINE})
    return pip_index / FILE_NAME


def test_a_wheel_is_fetched_once(published: Path) -> None:
    assert wheels.content(WHEEL) == GENUINE
    published.unlink()
    assert wheels.content(WHEEL) == GENUINE


def test_a_wheel_with_another_hash_is_neither_used_nor_kept(published: Path) -> None:
    published.write_bytes(OTHER_BUILD)
    with pytest.raises(BuildError, match="is pinned"):
        wheels.content(WHEEL)
    assert not common.CACHE.exists()


@pytest.mark.usefixtures("published")
def test_a_damaged_cache_is_noticed() -> None:
    wheels.content(WHEEL)
    (kept,) = common.CACHE.glob("wheels/*")
    kept.write_bytes(GENUINE[:-1])
    with pytest.raises(BuildError, match="Delete"):
        wheels.content(WHEEL)


@pytest.mark.usefixtures("published")
def test_another_build_of_the_same_name_in_an_old_cache_does_no_harm() -> None:
    write_tree(common.CACHE / "wheels", {FILE_NAME: OTHER_BUILD})
    assert wheels.content(WHEEL) == GENUINE


@pytest.mark.usefixtures("published")
@pytest.mark.parametrize("source", ["cdn", "registry"])
def test_the_named_sources_mean_pip(
    source: str, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    monkeypatch.setenv(wheels.SOURCE_SETTING, source)
    assert wheels.content(WHEEL) == GENUINE
    assert wheels.SOURCE_SETTING not in capsys.readouterr().out


def test_a_folder_with_the_wheel_needs_no_index(
    published: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    published.rename(tmp_path / FILE_NAME)
    monkeypatch.setenv(wheels.SOURCE_SETTING, str(tmp_path))
    assert wheels.content(WHEEL) == GENUINE


@pytest.mark.usefixtures("published")
@pytest.mark.parametrize(
    "files",
    [{}, {"sample-0.9-py3-none-any.whl": OTHER_BUILD}, {FILE_NAME: OTHER_BUILD}],
    ids=["no folder", "older version", "same name"],
)
def test_a_folder_without_the_pinned_wheel_is_passed_over_with_a_word(
    files: common.Files, tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    write_tree(tmp_path / "old", files)
    monkeypatch.setenv(wheels.SOURCE_SETTING, str(tmp_path / "old"))
    assert wheels.content(WHEEL) == GENUINE
    assert f"has no {FILE_NAME}" in capsys.readouterr().out


def test_numpy_ships_without_its_tests() -> None:
    with tarfile.open(fileobj=io.BytesIO(gzip.decompress(runtime.engine_files()["numpy.tar"]))) as archive:
        names = archive.getnames()
    # numpy imports this one itself.
    assert [name for name in names if "test" in name] == ["numpy/_pytesttester.pyc"]


def test_numpy_has_none_of_the_libraries_that_its_notice_disowns() -> None:
    assert not [name for name in wheels.unzip(wheels.content(wheels.NUMPY)) if name.startswith("numpy.libs")]
