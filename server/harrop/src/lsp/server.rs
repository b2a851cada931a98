//! The protocol's methods, each handed on to the module that does its work. A notification changes the state
//! before its first `await`, so edits are applied in the order in which they arrive.

use super::document::Stage;
use super::requests::{blocking, failure};
use super::shared::Shared;
use super::state::Buffers;
use super::worker::Worker;
use super::{actions, capabilities, commands, lenses, navigation, uris, watcher, workspace};
use harrop_analysis::admissible::Admissibility;
use harrop_protocol::abilities::Abilities;
use harrop_protocol::export::Request;
use harrop_protocol::panel::{self, Choice, Click, Move, Nothing, Params};
use harrop_protocol::structure;
use harrop_protocol::{Job, views};
use serde::Deserialize;
use serde_json::Value;
use std::path::PathBuf;
use std::sync::Arc;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

pub struct Server {
    client: Client,
    shared: Arc<Shared>,
}

#[derive(Deserialize)]
pub struct ExportParams {
    #[serde(flatten)]
    place: TextDocumentPositionParams,
    #[serde(flatten)]
    request: Request,
}

impl Server {
    pub fn new(client: Client) -> Server {
        let shared = Arc::<Shared>::default();
        tokio::spawn(Worker::run(client.clone(), shared.clone()));
        tokio::spawn(watcher::run(shared.clone()));
        Server { client, shared }
    }

    pub async fn goals(&self, place: TextDocumentPositionParams) -> Result<Option<Value>> {
        let is_stopped = self.shared.lock().halted.contains(&place.text_document.uri);
        self.shared.at(place, Stage::Outlined, move |job, offset| panel::goals_so_far(job, offset, is_stopped)).await
    }

    pub async fn extraction(&self, params: Params<Nothing>) -> Result<Option<Value>> {
        self.shared.when_idle(params.place, params.version, panel::extraction).await
    }

    pub async fn admissible(&self, params: Params<structure::Wish>) -> Result<Admissibility> {
        commands::study(&self.shared, params).await
    }

    pub async fn steps(&self, Params { place, version, own }: Params<Click>) -> Result<Option<Value>> {
        let steps = move |job: &Job, offset| Some(panel::steps(job, offset, own));
        self.shared.at_version(place, version, Stage::Checked, steps).await?.transpose().map_err(failure)
    }

    pub async fn step(&self, Params { place, version, own }: Params<Choice>) -> Result<Option<Value>> {
        let step = move |job: &Job, offset| Some(panel::step(job, offset, own));
        self.shared.at_version(place, version, Stage::Checked, step).await?.transpose().map_err(failure)
    }

    pub async fn back(&self, Params { place, version, .. }: Params<Nothing>) -> Result<Option<Value>> {
        let back = |job: &Job, offset| Some(panel::back(job, offset));
        self.shared.at_version(place, version, Stage::Checked, back).await?.transpose().map_err(failure)
    }

    pub async fn hole(&self, params: Params<Move>) -> Result<Option<Range>> {
        let version = self.shared.version(&params.place.text_document.uri, params.version)?;
        blocking(move |_| panel::hole(&version?, params.place.position, params.own)).await
    }

    pub async fn export(&self, params: ExportParams) -> Result<Value> {
        let ExportParams { place, request } = params;
        let stage = self.shared.stage_that_settles(&place).await?;
        let exported = self.shared.at(place, stage, move |job, offset| views::export(job, offset, request));
        exported.await?.unwrap_or_else(|| Err(views::NOTHING_TO_EXPORT.into())).map_err(failure)
    }

    pub async fn cancel_check(&self, params: WorkDoneProgressCancelParams) {
        let running = self.shared.lock().progress.clone();
        if let Some((_, uri)) = running.filter(|(token, _)| *token == params.token) {
            self.shared.halt(&uri);
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let mut state = self.shared.lock();
        let folders = params.workspace_folders.iter().flatten().map(|folder| &folder.uri).chain(&params.root_uri);
        #[expect(deprecated, reason = "old clients send nothing else")]
        let path = params.root_path.map(PathBuf::from).filter(|path| path.is_absolute() && params.root_uri.is_none());
        state.roots = folders.filter_map(uris::path).chain(path).collect();
        state.roots.dedup();
        state.client = Abilities::of(params.capabilities);
        state.configure(&params.initialization_options.unwrap_or_default());
        let server_info = Some(ServerInfo { name: "harrop".into(), version: Some(env!("CARGO_PKG_VERSION").into()) });
        Ok(InitializeResult { capabilities: capabilities::of_server(state.client), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.shared.lock().client.watches_files {
            let client = self.client.clone();
            tokio::spawn(async move { client.register_capability(vec![capabilities::file_watcher()]).await });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.shared.update(|state| {
            state.halted = state.documents.keys().cloned().collect();
            false
        });
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.shared.update(|state| {
            state.open(params.text_document);
            true
        });
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.shared.update(|state| state.edit(&params));
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.shared.update(|state| state.save(&params.text_document.uri));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.shared.update(|state| {
            state.close(&params.text_document.uri);
            true
        });
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.shared.update(|state| state.forget_imports());
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        let buffers = self.shared.lock().buffers();
        blocking(move |_| workspace::before_moves(&buffers, &params.files)).await
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.shared.update(|state| {
            state.configure(&params.settings);
            true
        });
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let removed: Vec<_> = params.event.removed.iter().filter_map(|folder| uris::path(&folder.uri)).collect();
        let roots = &mut self.shared.lock().roots;
        roots.retain(|root| !removed.contains(root));
        roots.extend(params.event.added.iter().filter_map(|folder| uris::path(&folder.uri)));
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.shared.at(params.text_document_position_params, Stage::Outlined, views::hover).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.shared.at(params.text_document_position, Stage::Outlined, views::completion).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        actions::list(&self.shared, params).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::run(&self.client, &self.shared, params).await.map(|()| None)
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        lenses::list(&self.shared, &params.text_document.uri).await
    }

    async fn code_lens_resolve(&self, lens: CodeLens) -> Result<CodeLens> {
        Ok(lenses::resolve(&self.shared, lens).await)
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.shared
            .on(&params.text_document.uri, Stage::Checked, move |job| views::inlay_hints(job, params.range))
            .await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        let tokens = |job: &Job| Some(views::semantic_tokens(job, None).into());
        self.shared.on(&params.text_document.uri, Stage::Outlined, tokens).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let tokens = move |job: &Job| Some(views::semantic_tokens(job, Some(params.range)).into());
        self.shared.on(&params.text_document.uri, Stage::Outlined, tokens).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.shared.on(&params.text_document.uri, Stage::Outlined, views::folds).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let spelling = self.shared.lock().settings.spelling;
        let version = self.shared.version(&params.text_document.uri, None)?;
        blocking(move |_| views::formatting(&version?, spelling)).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.shared.across(params.text_document_position_params, Stage::Outlined, navigation::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let find = move |job: &Job, buffers: &Buffers, offset| {
            navigation::references(job, buffers, offset, params.context.include_declaration)
        };
        self.shared.across(params.text_document_position, Stage::Outlined, find).await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        self.shared.at(params.text_document_position_params, Stage::Outlined, navigation::highlights).await
    }

    async fn prepare_rename(&self, place: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.shared.at(place, Stage::Outlined, navigation::prepare_rename).await?.transpose().map_err(failure)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let rename =
            move |job: &Job, buffers: &Buffers, offset| navigation::rename(job, buffers, offset, &params.new_name);
        self.shared.across(params.text_document_position, Stage::Outlined, rename).await?.transpose().map_err(failure)
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.shared.on(&params.text_document.uri, Stage::Outlined, navigation::document_symbols).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        let buffers = self.shared.lock().buffers();
        blocking(move |control| Some(navigation::workspace_symbols(&buffers, &params.query, &control))).await
    }
}
