-- Edits the manual's example as a user would, and prints what it sees. The test compares that.
local function say(...) io.stdout:write(table.concat({ ... }, " ") .. "\n") end

local patience = 120000

local function await(what, holds) assert(vim.wait(patience, holds, 10), "gave up waiting for " .. what) end

local function client()
  if vim.lsp.get_clients then return vim.lsp.get_clients({ bufnr = 0 })[1] end
  return select(2, next(vim.lsp.buf_get_clients(0)))
end

local function open(name)
  vim.cmd("edit " .. name)
  await("the server", function() return client() and client().initialized end)
end

local function problems(count)
  await(count .. " diagnostics", function() return #vim.diagnostic.get(0) == count end)
  for _, d in ipairs(vim.diagnostic.get(0)) do
    say("problem:", vim.api.nvim_buf_get_lines(0, d.lnum, d.lnum + 1, true)[1]:sub(d.col + 1, d.end_col), "-", d.message)
  end
end

local function ask(method, more)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, client().offset_encoding), more or {})
  local _, reply = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, patience)))
  return assert(reply.result, vim.inspect(reply))
end

local function go_to(pattern) assert(vim.fn.search(pattern, "w") > 0, pattern) end

local function text(buffer) return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), "|") end

local function changed(action)
  local before = text()
  action()
  await("a change", function() return text() ~= before end)
  say("text:", text())
end

local function definition()
  local before = vim.fn.getpos(".")
  vim.lsp.buf.definition()
  await("a jump", function() return not vim.deep_equal(vim.fn.getpos("."), before) end)
  say("definition:", vim.fn.expand("%:t"), vim.fn.line("."), vim.fn.expand("<cword>"))
end

local function session()
  open("plan.jobs")
  problems(1)
  go_to("biuld")
  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  changed(vim.lsp.buf.code_action)
  problems(0)
  definition()

  vim.cmd([[normal! Go  say "é😀", x]])
  vim.cmd("normal! 0xx")
  await("the new line's problem", function() return (vim.diagnostic.get(0)[1] or {}).col == #'say "é😀", ' end)
  problems(1)
  vim.cmd("normal! $")
  say("completion:", ask("completion").items[1].label)
  vim.cmd("normal! sbuild")
  problems(0)
  changed(function() vim.lsp.buf.rename("make") end)
  say("outline:", ask("documentSymbol")[1].name)
  say("fold:", ask("foldingRange")[1].endLine)
  say("tokens:", #ask("semanticTokens/full").data / 5)

  local plan = vim.api.nvim_get_current_buf()
  vim.o.hidden = true
  open("jobs.peg")
  vim.cmd([[%s/'run'/'start'/]])
  vim.cmd("silent write")
  await("the new grammar", function() return #vim.diagnostic.get(plan) == 1 end)
  say("reloaded:", vim.diagnostic.get(plan)[1].message)

  open("user.peg")
  problems(1)
  go_to([[jobs\.\zsword]])
  definition()
  local user = vim.fn.bufnr("user.peg")
  vim.lsp.buf.rename("title")
  await("the importer", function() return text(user):find("title") end)
  say("importer:", text(user))
  go_to("BLOCK")
  say("hover:", ask("hover").contents.value:match("After a `NEWLINE`"))
end

local ok, failure = xpcall(session, debug.traceback)
if not ok then say(failure) end
vim.cmd("qall!")
