vim.bo.commentstring = "// %s"
vim.bo.comments = ":///,://"
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.smartindent = true
vim.opt_local.iskeyword:append("'")
vim.b.undo_ftplugin = "setlocal commentstring< comments< expandtab< shiftwidth< smartindent< iskeyword<"
  .. " | silent! autocmd! harrop.buffer * <buffer>"

require("harrop").prepare(vim.api.nvim_get_current_buf())
