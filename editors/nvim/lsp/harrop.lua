-- The configuration that `vim.lsp.enable("harrop")` finds.

---@type vim.lsp.Config
return {
  cmd = { "harrop", "lsp" },
  filetypes = { "harrop" },
  root_markers = { ".git" },
  settings = { harrop = { check = "onType", spelling = "keep", labels = "hint" } },
}
