-- The configuration that `require("lspconfig").harrop.setup({})` finds.
return {
  default_config = {
    cmd = { "harrop", "lsp" },
    filetypes = { "harrop" },
    ---@param path string
    ---@return string? root Without one, the server works out each file's project.
    root_dir = function(path)
      return vim.fs.root(path, ".git")
    end,
    single_file_support = true,
    settings = { harrop = { check = "onType", spelling = "keep", labels = "hint" } },
  },
  docs = { description = "The language server of Harrop, a proof language for intuitionistic sequent calculi." },
}
