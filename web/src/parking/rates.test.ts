import { expect, test } from "vitest";
import type { Rate } from "../api/types";
import { tariffsFor } from "./rates";

function rate(day: Rate["day"], price: number, vehicle: Rate["vehicle"] = "car"): Rate {
  return { vehicle, day, from: "07:00", to: "20:00", price, unit_min: 30, cap: null };
}

test("days that cost the same are put together, and other vehicles left out", () => {
  const rates = [
    rate("sunday_or_holiday", 0),
    rate("saturday", 1.2),
    rate("weekday", 1.2),
    rate("weekday", 3, "heavy"),
  ];
  const prices = tariffsFor(rates, "car").map(({ days, bands }) => [days, bands.map(({ price }) => price)]);
  expect(prices).toEqual([
    [["weekday", "saturday"], [1.2]],
    [["sunday_or_holiday"], [0]],
  ]);
  expect(tariffsFor(rates, "motorcycle")).toEqual([]);
});
