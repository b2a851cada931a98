"""A project on Wine's drive C."""

import os
import pathlib
import shutil

import pytest

FILES = {
    "Lib/Base.hrp": "theorem pick: b ⇒ c ∨ b { ROr2; id }\r\n",
    "far/away/down/user.hrp": 'import "../../../lib/BASE.hrp"\r\ntheorem user: b ⇒ c ∨ b by pick\r\n',
}


@pytest.fixture
def project():
    """It is `C:\\Мой [1]`. One file imports the other, in the wrong capitals."""
    folder = pathlib.Path(os.environ["WINEPREFIX"]) / "drive_c" / "Мой [1]"
    shutil.rmtree(folder, ignore_errors=True)
    for name, text in FILES.items():
        (folder / name).parent.mkdir(parents=True)
        (folder / name).write_bytes(text.encode())
    return folder
