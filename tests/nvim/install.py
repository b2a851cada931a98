"""Installs each Neovim that an argument names from conda-forge, into a folder of that name."""

import asyncio
import sys
from pathlib import Path

import rattler


async def install(version):
    machine = rattler.VirtualPackage.detect()
    records = await rattler.solve(["conda-forge"], [f"nvim=={version}"], virtual_packages=machine)
    await rattler.install(records, Path(version).resolve(), show_progress=False)


for argument in sys.argv[1:]:
    asyncio.run(install(argument))

# The oldest package lacks the parsers that Neovim ships with, so it borrows those of the newest.
oldest, newest = (Path(sys.argv[at], "lib/nvim/parser").resolve() for at in (1, -1))
if not oldest.exists():
    oldest.parent.mkdir(exist_ok=True)
    oldest.symlink_to(newest)
