import pytest

from swarmsplit.errors import InputError, RunError
from swarmsplit.paper import folder
from swarmsplit.paper.folder import Folder

OLD, NEW = {"a.csv": b"1", "b.png": b"2"}, {"a.csv": b"3", "b.png": b"4"}


def held(path):
    return {file.name: file.read_bytes() for file in path.glob("[!.]*")}


def test_a_quick_result_is_replaced_and_other_files_stay(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    Folder(tmp_path, 0, quick=True).write(OLD)
    Folder(tmp_path, 1, quick=False).write(NEW)
    assert held(tmp_path) == NEW | {"notes.txt": b"mine"}


@pytest.mark.parametrize(("seed", "quick"), [(0, True), (1, False)])
def test_a_full_result_gives_way_only_to_itself(tmp_path, seed, quick):
    Folder(tmp_path, 0, quick=False).write(OLD)
    with pytest.raises(InputError, match="full campaign of seed 0"):
        Folder(tmp_path, seed, quick).write(NEW)
    assert held(tmp_path) == OLD
    Folder(tmp_path, 0, quick=False).write(NEW)
    assert held(tmp_path) == NEW


@pytest.mark.parametrize("name", ["b.png", ".reproduce.json"])
@pytest.mark.parametrize("written_before", [False, True])
def test_a_users_file_or_edit_is_never_replaced(tmp_path, name, written_before):
    if written_before:
        Folder(tmp_path, 0, quick=True).write(OLD)
    (tmp_path / name).write_text("mine")
    before = held(tmp_path)
    with pytest.raises(InputError, match=f"{name}: .* name another folder"):
        Folder(tmp_path, 0, quick=True).write(NEW)
    assert held(tmp_path) == before
    assert (tmp_path / name).read_text() == "mine"


def test_writing_that_broke_off_can_be_done_again(tmp_path, monkeypatch):
    Folder(tmp_path, 0, quick=True).write(OLD)
    write_whole = folder.write_whole

    def fill_the_disk(path, content):
        if path.name == "b.png":
            raise RunError("no space left")
        write_whole(path, content)

    with monkeypatch.context() as patch, pytest.raises(RunError):
        patch.setattr(folder, "write_whole", fill_the_disk)
        Folder(tmp_path, 0, quick=False).write(NEW)
    Folder(tmp_path, 0, quick=False).write(NEW)
    assert held(tmp_path) == NEW
