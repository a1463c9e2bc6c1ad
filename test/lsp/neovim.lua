-- Jumps to a definition and renames a member, with the editor's own commands. Run by neovim.test.js.
local id = vim.lsp.start_client({ cmd = { vim.env.NODE, vim.env.AMBIC, "lsp" }, root_dir = vim.fn.getcwd() })
local function await(test)
  assert(vim.wait(20000, test, 20), "the server did not answer")
end

vim.cmd("edit use.c")
vim.lsp.buf_attach_client(0, id)
await(function() return #vim.diagnostic.get(0) > 0 end)
print("error on line " .. vim.diagnostic.get(0)[1].lnum + 1)

vim.fn.search("->\\zsnext")
vim.lsp.buf.definition()
await(function() return vim.fn.expand("%:t") == "node.h" end)
print("definition on line " .. vim.fn.line("."))

vim.lsp.buf_attach_client(0, id)
vim.lsp.buf.rename("successor")
await(function() return vim.bo.modified end)
vim.cmd("silent wall")
