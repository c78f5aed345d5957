import { expect, test } from "vitest";
import { goLink, meansOf, readSearch, type Search } from "./search-link";

const read = (link: string) => readSearch(Object.fromEntries(new URL(link, "http://localhost").searchParams));

test("a search comes back from its link", () => {
  const search: Search = {
    from: { lat: -33.9, lon: 18.4, name: "Tom & Jo’s #1", stop_id: "feed:a/b" },
    to: { lat: 1.3, lon: 103.8, name: "牛车水" },
    arrive_by: "2026-06-11T07:00:00.000Z",
    modes: ["bus", "walk"],
    wheelchair: false,
    max_walk_m: 0,
    sort: "co2",
  };
  expect(read(goLink(search))).toEqual({ search, unread: [] });
});

test("an offset is read even when its plus was not escaped", () => {
  expect(read("/go?arrive_by=2026-06-11T09:00:00+02:00").search.arrive_by).toBe("2026-06-11T07:00:00.000Z");
});

test("what makes no sense is named, and the rest kept", () => {
  const { search, unread } = read(
    "/go?to=45,7&from=95,7&modes=rocket&arrive_by=2026-06-11T09:00&max_fare=-1",
  );
  expect(search).toEqual({ to: { lat: 45, lon: 7, name: "45.00000, 7.00000" } });
  expect(unread).toEqual(["from", "modes", "arrive_by", "max_fare"]);
});

test("a link that names modes does not undo my need for a wheelchair", () => {
  expect(meansOf({ modes: ["bus"] }, { modes: ["walk"], wheelchair: true })).toEqual({
    modes: ["bus"],
    wheelchair: true,
  });
});
