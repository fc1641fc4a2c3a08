// A small asset swap pricer that speaks JSON Lines:  aswproof check --command "node pricer.js"
// It knows regular ACT/ACT ICMA and 30E/360 bonds, and declines anything else by answering null.
const KNOWN = ["id", "settlement", "maturity", "coupon", "frequency", "day_count", "clean_price",
  "float_frequency", "float_day_count", "curve"];
const DAY = 86400000;
const day = (iso) => Date.parse(iso) / DAY;
const utc = (n) => new Date(n * DAY);
const following = (n) => n + ({ 6: 2, 0: 1 }[utc(n).getUTCDay()] ?? 0);
const thirty = (n) => 360 * utc(n).getUTCFullYear() + 30 * utc(n).getUTCMonth() + Math.min(utc(n).getUTCDate(), 30);

// From the last date on or before `start`, up to maturity. Month ends stay month ends.
function schedule(start, maturity, frequency) {
  const end = utc(maturity), roll = utc(maturity + 1).getUTCDate() === 1 ? 31 : end.getUTCDate();
  const dates = [maturity];
  while (dates[0] > start) {
    const month = end.getUTCMonth() - (dates.length * 12) / frequency, year = end.getUTCFullYear();
    dates.unshift(Math.min(Date.UTC(year, month, roll), Date.UTC(year, month + 1, 0)) / DAY);
  }
  return dates;
}

function logLinear(curve, n) {
  const k = Math.max(curve.findIndex(([date]) => day(date) >= n), 1);
  const [[a, before], [b, after]] = curve.slice(k - 1, k + 1);
  return before * (after / before) ** ((n - day(a)) / (day(b) - day(a)));
}

function price(bond) {
  const basis = { "ACT/360": 360, "ACT/365F": 365 }[bond.float_day_count];
  const icma = bond.day_count === "ACT/ACT ICMA";
  if (!basis || !(icma || bond.day_count === "30E/360")) return null;
  if (Object.keys(bond).some((key) => !KNOWN.includes(key))) return null;
  const start = day(bond.settlement), maturity = day(bond.maturity);
  const discount = (n) => logLinear(bond.curve, n) / logLinear(bond.curve, start);
  const coupons = schedule(start, maturity, bond.frequency);
  const interest = (k, to) => bond.coupon * (icma
    ? (to - coupons[k]) / (coupons[k + 1] - coupons[k]) / bond.frequency
    : (thirty(to) - thirty(coupons[k])) / 360);
  let value = 100 * discount(following(maturity)), annuity = 0;
  coupons.slice(1).forEach((end, k) => { value += interest(k, end) * discount(following(end)); });
  const resets = [start, ...schedule(start, maturity, bond.float_frequency).slice(1).map(following)];
  resets.slice(1).forEach((end, k) => { annuity += ((end - resets[k]) / basis) * discount(end); });
  const accrued = interest(0, start), dirty = bond.clean_price + accrued;
  const par = (1e4 * (value - dirty)) / (100 * annuity);
  return { accrued, par_asw_bp: par, mva_asw_bp: (par * 100) / dirty };
}

require("readline").createInterface({ input: process.stdin })
  .on("line", (line) => console.log(JSON.stringify(price(JSON.parse(line)))));
