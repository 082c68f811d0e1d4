const rates = require("./rates");

function total(basket, country) {
  const lines = basket.filter((line) => line.count > 0 && !/^gift-/.test(line.code));
  const net = lines.reduce((sum, line) => sum + line.count * line.price, 0);
  const tax = Math.round(net * (rates[country] ?? 0.2));
  return { net, tax, label: `${lines.length} lines for ${country}` };
}
