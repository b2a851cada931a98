"""The server under Wine, with the URIs that editors send on Windows."""

from urllib.parse import quote

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

pytestmark = pytest.mark.asyncio


@pytest_lsp.fixture(params=["file:///c%3A/", "file:///C:/"], config=ClientServerConfig(server_command=["wine", "harrop", "lsp"]))
async def client(request, project, lsp_client: LanguageClient):
    lsp_client.root = request.param + quote(project.name)
    lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: None)
    await lsp_client.initialize_session(types.InitializeParams(client_capabilities("visual-studio-code"), root_uri=lsp_client.root))
    yield
    await lsp_client.shutdown_session()


async def opened(client, name, text):
    uri = f"{client.root}/{name}"
    client.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "harrop", 1, text)))
    while uri not in client.diagnostics:
        await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    return types.TextDocumentIdentifier(uri)


def edits(edit):
    """The new texts for each file."""
    return {change.text_document.uri: [it.new_text for it in change.edits] for change in edit.document_changes}


async def test_the_users_of_a_theorem_are_found(client, project):
    base = await opened(client, "Lib/Base.hrp", (project / "Lib/Base.hrp").read_text())
    name = types.Position(0, 8)
    actions = await client.text_document_code_action_async(types.CodeActionParams(base, types.Range(name, name), types.CodeActionContext([])))
    assert actions[0].title.endswith("`pick` stays for its users")
    renamed = edits(await client.text_document_rename_async(types.RenameParams(base, name, "chosen")))
    assert renamed.pop(base.uri) == ["chosen"]
    assert [uri.lower() for uri in renamed] == [f"file:///c:/{quote(project.name, '[]')}/far/away/down/user.hrp".lower()]


async def test_an_import_takes_the_open_text_in_any_capitals(client, project):
    base = await opened(client, "LIB/base.hrp", "theorem fresh: ⊤ by RTop")
    user = await opened(client, "new.hrp", 'import "Lib\\Base.hrp"\r\nlemma l: ⊤ by fresh')
    assert list(client.diagnostics[user.uri]) == []
    found = await client.text_document_definition_async(types.DefinitionParams(user, types.Position(1, 15)))
    assert found.uri == base.uri


async def test_imports_follow_a_file_that_moves(client):
    move = types.FileRename(f"{client.root}/Lib/Base.hrp", f"{client.root}/new/folder/Moved.hrp")
    edit = await client.workspace_will_rename_files_async(types.RenameFilesParams([move]))
    assert list(edits(edit).values()) == [["../../../new/folder/Moved.hrp"]]


async def test_the_library_opens_from_the_cache_folder(client, project):
    document = await opened(client, "new.hrp", "lemma l: ⊤ by RTop")
    found = await client.text_document_definition_async(types.DefinitionParams(document, types.Position(0, 15)))
    assert "/AppData/Local/harrop/" in found.uri
    copy = project.parent / found.uri.removeprefix("file:///C:/")
    assert "RTop" in copy.read_text().splitlines()[found.range.start.line]
