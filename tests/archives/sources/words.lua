-- Counts each word of a file, and prints the most frequent first.
local counts, order = {}, {}
for line in io.lines(arg[1]) do
  for word in line:lower():gmatch("%a+") do
    if not counts[word] then order[#order + 1] = word end
    counts[word] = (counts[word] or 0) + 1
  end
end
table.sort(order, function(a, b) return counts[a] > counts[b] end)
for rank = 1, math.min(10, #order) do print(order[rank], counts[order[rank]]) end
