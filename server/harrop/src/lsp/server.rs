//! The protocol's methods. A notification changes the state before its first `await`, so edits are
//! applied in the order in which they arrive.

use super::requests::{blocking, failure};
use super::state::{Document, Shared, Stage, Version};
use super::worker::Worker;
use super::{actions, capabilities, navigation, uris, views};
use crate::export::Format;
use crate::positions::Lines;
use serde::Deserialize;
use serde_json::{Value, json};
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
    format: Format,
}

impl Server {
    pub fn new(client: Client) -> Server {
        let shared = Arc::<Shared>::default();
        tokio::spawn(Worker::run(client.clone(), shared.clone()));
        Server { client, shared }
    }

    pub async fn goals(&self, place: TextDocumentPositionParams) -> Result<Option<Value>> {
        self.shared.at(place, Stage::Outlined, views::goals).await
    }

    pub async fn export(&self, params: ExportParams) -> Result<Value> {
        let export = self.shared.at(params.place, Stage::Final, move |job, offset| {
            let name = harrop_analysis::export::name_at(&job.snapshot.module, offset)?;
            Some(
                params
                    .format
                    .render(&job.snapshot.module, name, &job.control)
                    .map(|text| json!({ "name": name, "text": text })),
            )
        });
        export.await?.unwrap_or_else(|| Err("put the cursor in a theorem to export it".into())).map_err(failure)
    }

    pub async fn cancel_check(&self, _: WorkDoneProgressCancelParams) {
        self.shared.update(|_| false);
    }
}

fn folder_path(uri: &Url) -> Option<std::path::PathBuf> {
    uri.to_file_path().ok().map(|path| crate::files::name_of(&path).into())
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let mut state = self.shared.lock();
        let folders = params.workspace_folders.iter().flatten().map(|folder| &folder.uri).chain(&params.root_uri);
        state.roots = folders.filter_map(folder_path).collect();
        state.roots.dedup();
        state.unit = capabilities::negotiate(&params.capabilities);
        state.client = Arc::new(params.capabilities);
        state.configure(&params.initialization_options.unwrap_or_default());
        let server_info = Some(ServerInfo { name: "harrop".into(), version: Some(env!("CARGO_PKG_VERSION").into()) });
        Ok(InitializeResult { capabilities: capabilities::of_server(state.unit), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        let watching =
            self.shared.lock().client.workspace.as_ref().and_then(|workspace| workspace.did_change_watched_files);
        if watching.is_some_and(|watching| watching.dynamic_registration == Some(true)) {
            let (client, method) = (self.client.clone(), "workspace/didChangeWatchedFiles");
            let register_options = Some(json!({ "watchers": [{ "globPattern": "**/*.hrp" }] }));
            tokio::spawn(async move {
                client
                    .register_capability(vec![Registration {
                        id: method.into(),
                        method: method.into(),
                        register_options,
                    }])
                    .await
            });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.shared.update(|_| false);
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        self.shared.update(|state| {
            let version = Version::new(
                uri.clone(),
                uris::name(&uri),
                Lines::new(&text, state.unit),
                version,
                state.next_revision(),
            );
            state.documents.insert(uri, Document { due: (version.revision, false), version, snapshot: None });
            true
        });
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.shared.update(|state| {
            let (revision, is_due) = (state.next_revision(), !state.checks_on_save);
            if let Some(document) = state.documents.get_mut(&params.text_document.uri) {
                let Version { uri, name, mut lines, .. } = document.version.clone();
                params.content_changes.iter().for_each(|change| lines.replace(change.range, &change.text));
                document.version = Version::new(uri, name, lines, params.text_document.version, revision);
                document.due = if is_due { (revision, false) } else { document.due };
            }
            // A check that this edit has cut short in another document goes on.
            is_due || state.documents.values().any(|other| other.due == (other.version.revision, false))
        });
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        let mut state = self.shared.lock();
        if let Some(document) = state.documents.get_mut(&params.text_document.uri) {
            document.due = (document.version.revision, false);
            self.shared.work.notify_one();
        }
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.shared.update(|state| {
            let closed = state.documents.remove(&params.text_document.uri);
            state.closed.extend(closed.map(|document| (document.version.uri, document.version.name)));
            true
        });
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.shared.work.notify_one();
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        let mut state = self.shared.lock();
        state.configure(&params.settings);
        if !state.checks_on_save {
            state
                .documents
                .values_mut()
                .filter(|open| open.due.0 != open.version.revision)
                .for_each(|open| open.due = (open.version.revision, false));
            self.shared.work.notify_one();
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let roots = &mut self.shared.lock().roots;
        roots.retain(|root| params.event.removed.iter().all(|folder| folder_path(&folder.uri).as_ref() != Some(root)));
        roots.extend(params.event.added.iter().filter_map(|folder| folder_path(&folder.uri)));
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
        actions::run_command(&self.client, &self.shared, params).await.map(|()| None)
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.shared.on(&params.text_document.uri, Stage::Checked, actions::lenses).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.shared
            .on(&params.text_document.uri, Stage::Checked, move |job| views::inlay_hints(job, params.range))
            .await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.shared
            .on(&params.text_document.uri, Stage::Outlined, |job| Some(views::semantic_tokens(job, None).into()))
            .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.shared
            .on(&params.text_document.uri, Stage::Outlined, move |job| {
                Some(views::semantic_tokens(job, Some(params.range)).into())
            })
            .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.shared.on(&params.text_document.uri, Stage::Outlined, views::folds).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let (version, spelling) = {
            let state = self.shared.lock();
            (state.documents.get(&params.text_document.uri).map(|open| open.version.clone()), state.spelling)
        };
        blocking(move |_| views::formatting(&version?, spelling)).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.shared.at(params.text_document_position_params, Stage::Outlined, navigation::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let with_declaration = params.context.include_declaration;
        self.shared
            .at(params.text_document_position, Stage::Outlined, move |job, offset| {
                navigation::references(job, offset, with_declaration)
            })
            .await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        self.shared.at(params.text_document_position_params, Stage::Outlined, navigation::highlights).await
    }

    async fn prepare_rename(&self, place: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.shared.at(place, Stage::Outlined, navigation::prepare_rename).await?.transpose().map_err(failure)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let renamed = self.shared.at(params.text_document_position, Stage::Outlined, move |job, offset| {
            navigation::rename(job, offset, &params.new_name)
        });
        renamed.await?.transpose().map_err(failure)
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.shared.on(&params.text_document.uri, Stage::Outlined, navigation::document_symbols).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        let buffers = self.shared.lock().buffers();
        blocking(move |control| Some(navigation::workspace_symbols(&buffers, &params.query, &control))).await
    }
}
