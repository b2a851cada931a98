"""Installs a package from conda-forge: install.py NAME VERSION FOLDER."""

import asyncio
import os
import sys
from pathlib import Path

import rattler


async def install(name, version, folder):
    machine = rattler.VirtualPackage.detect()
    records = await rattler.solve(["conda-forge"], [f"{name}=={version}"], virtual_packages=machine)
    await rattler.install(records, Path(folder).resolve(), show_progress=False)


asyncio.run(install(*sys.argv[1:]))
# The library's threads cannot be stopped, and may crash an interpreter that is shutting down.
os._exit(0)
