"""The server under an independent client, with the capabilities of real editors."""

import os
import pathlib

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

TOUR = pathlib.Path(__file__).parents[2] / "examples" / "tour.hrp"
DOCUMENT = types.TextDocumentIdentifier(uri=TOUR.as_uri())

# The client warns when the server uses something that it did not ask for.
pytestmark = [pytest.mark.asyncio, pytest.mark.filterwarnings("error::pytest_lsp.LspSpecificationWarning")]


@pytest_lsp.fixture(
    params=["visual-studio-code", "neovim", "emacs"],
    config=ClientServerConfig(server_command=[os.environ["HARROP_SERVER"], "lsp"]),
)
async def client(request, lsp_client: LanguageClient):
    lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: None)
    await lsp_client.initialize_session(types.InitializeParams(capabilities=client_capabilities(request.param)))
    text = TOUR.read_text(encoding="utf-8")
    lsp_client.text_document_did_open(
        types.DidOpenTextDocumentParams(types.TextDocumentItem(DOCUMENT.uri, "harrop", 1, text))
    )
    await lsp_client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    yield
    await lsp_client.shutdown_session()


def start_of(word):
    lines = TOUR.read_text(encoding="utf-8").splitlines()
    line = next(number for number, text in enumerate(lines) if word in text)
    return types.Position(line, lines[line].index(word))


async def test_labels(client):
    severities = {found.code: found.severity for found in client.diagnostics[DOCUMENT.uri]}
    assert severities["constructive"] == types.DiagnosticSeverity.Information
    assert severities["not-constructive"] == types.DiagnosticSeverity.Warning


async def test_extraction(client):
    place = types.Range(start_of("pick"), start_of("pick"))
    actions = await client.text_document_code_action_async(
        types.CodeActionParams(DOCUMENT, place, types.CodeActionContext([]))
    )
    assert actions[0].title == "Replace the goal of `pick` with `b`"
    assert actions[0].edit is not None


async def test_reading_features(client):
    place = start_of("LOr")
    hover = await client.text_document_hover_async(types.HoverParams(DOCUMENT, place))
    assert "Left constructive" in hover.contents.value
    completions = await client.text_document_completion_async(types.CompletionParams(DOCUMENT, place))
    assert "LOr" in [item.label for item in completions.items[:4]]
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(DOCUMENT))
    assert [symbol.name for symbol in symbols] == ["split_dia", "lem", "swap", "pick"]
    lenses = await client.text_document_code_lens_async(types.CodeLensParams(DOCUMENT))
    assert lenses[0].command.title == "rests on LJ"
    folds = await client.text_document_folding_range_async(types.FoldingRangeParams(DOCUMENT))
    assert len(folds) == 3
    tokens = await client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(DOCUMENT))
    assert len(tokens.data) > 0 and len(tokens.data) % 5 == 0
