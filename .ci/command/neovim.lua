-- Does in Neovim what a user would, with its own commands, and checks what ends up in the buffer.

local function await(what, is_done)
  assert(vim.wait(20000, is_done, 10), "waited in vain for " .. what)
end

local function await_lines(what, expected)
  local function lines() return vim.api.nvim_buf_get_lines(0, 0, -1, true) end
  vim.wait(20000, function() return vim.deep_equal(lines(), expected) end, 10)
  assert(vim.deep_equal(lines(), expected), what .. " gave " .. vim.inspect(lines()))
  print("ok: " .. what .. "\n")
end

local function open(name, lines)
  vim.fn.writefile(lines, name)
  vim.cmd.edit(name)
  await("a server for " .. name, function() return #vim.lsp.get_clients({ bufnr = 0 }) == 1 end)
end

local function fix_first_error()
  await("a diagnostic", function() return #vim.diagnostic.get(0) > 0 end)
  local first = vim.diagnostic.get(0)[1]
  vim.api.nvim_win_set_cursor(0, { first.lnum + 1, first.col })
  vim.lsp.buf.code_action({ apply = true })
  await("the diagnostic to go", function() return #vim.diagnostic.get(0) == 0 end)
end

vim.cmd("filetype on")

open("sample.toy", { 'let total=f("😀",1;', 'fun f(a,b){', 'print f("😀",total);', "}" })
fix_first_error()
await_lines("a quick fix", { 'let total=f("😀",1);', 'fun f(a,b){', 'print f("😀",total);', "}" })

local cursor = { textDocument = vim.lsp.util.make_text_document_params(), position = { line = 2, character = 6 } }
local labels = {}
for _, response in pairs(vim.lsp.buf_request_sync(0, "textDocument/completion", cursor, 20000)) do
  labels = vim.tbl_map(function(item) return item.label end, response.result)
end
table.sort(labels)
assert(vim.deep_equal(labels, { "a", "b", "f", "total" }), "completion gave " .. vim.inspect(labels))
print("ok: completion\n")

vim.fn.search("total);")
vim.lsp.buf.rename("sum")
await_lines("renaming", { 'let sum=f("😀",1);', 'fun f(a,b){', 'print f("😀",sum);', "}" })

vim.lsp.buf.format({ timeout_ms = 20000 })
await_lines("formatting", { 'let sum = f("😀", 1);', "fun f(a, b) {", '    print f("😀", sum);', "}" })

open("pairs.ll1", { 'Pair -> "a" "b" | "a" "c" ;' })
fix_first_error()
await_lines("a fix for a conflict", { '#[rewrite] Pair -> "a" "b" | "a" "c" ;' })
