vim.bo.commentstring = "// %s"
vim.bo.comments = ":///,://"
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.smartindent = true
vim.opt_local.iskeyword:append("'")
vim.b.undo_ftplugin = "setlocal commentstring< comments< expandtab< shiftwidth< smartindent< iskeyword<"
  .. " | silent! execute 'autocmd! harrop.buffer * <buffer>'"
  .. " | silent! execute 'nunmap <buffer> ]?' | silent! execute 'nunmap <buffer> [?'"

vim.keymap.set("n", "]?", "<Cmd>HarropNextHole<CR>", { buffer = true, desc = "Go to the next hole" })
vim.keymap.set("n", "[?", "<Cmd>HarropPreviousHole<CR>", { buffer = true, desc = "Go to the previous hole" })

require("harrop").prepare(vim.api.nvim_get_current_buf())
