#!/usr/bin/env lua
--[[ Counts the words of standard input. ]]
local counts <const> = {}

for line in io.lines() do
  for word in line:gmatch "%w+" do
    counts[word] = (counts[word] or 0) + 1
  end
end

for word, count in pairs(counts) do
  print(("%-20s\t%d"):format(word, count))
end
