import "./journeys.css";
import { LocateFixed } from "lucide-preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import type { Journeys, Means, Place } from "../api/types";
import { AwaitingServer } from "../app/AwaitingServer";
import { Slot } from "../app/areas";
import { t } from "../i18n";
import { Co2Credit } from "../itinerary/ItineraryFacts";
import { destinationMarker, drawItinerary } from "../itinerary/itinerary-map";
import { MapScreen } from "../map/MapScreen";
import { MapView } from "../map/MapView";
import { SavedPlaces } from "../places/SavedPlaces";
import { rememberJourney, travel } from "../places/travel";
import { NearbyStops, useNearbyStops } from "../stops/NearbyStops";
import { Button } from "../ui/Button";
import { useTitle } from "../ui/Page";
import { Failure, Loading, Notice } from "../ui/States";
import { useLoaded } from "../ui/use-loaded";
import { searchJourneys } from "./api";
import { EndsForm } from "./EndsForm";
import { JourneyCard } from "./JourneyCard";
import { OptionDetails } from "./OptionDetails";
import { OptionList } from "./OptionList";
import { SearchControls } from "./SearchControls";
import { RecentJourneys, UsualMeans } from "./Shortcuts";
import { goLink, meansOf, readSearch, type Search } from "./search-link";

const REFRESH_MS = 60_000;

export function GoPage() {
  const { query, route } = useLocation();
  const { search, unread } = readSearch(query);
  const control = {
    search,
    onChange: (change: Search) => route(goLink({ ...search, ...change }), !!search.to),
  };
  const means = travel.value && meansOf(search, travel.value.means);
  const { journeys, problem, retry } = useJourneys(search, means, query.option !== undefined);
  const nearby = useNearbyStops(!search.to);
  const [pointed, setPointed] = useState(0);
  // In the address, so that going back leads to the list.
  const opened = journeys?.itineraries[Number(query.option)];
  const drawn = useMemo(
    () => drawOptions(opened ? [opened] : (journeys?.itineraries ?? []), pointed, search.to),
    [journeys, opened, pointed, search.to?.lat, search.to?.lon, search.to?.name],
  );
  useTitle(t.journeys.plan);

  function panel() {
    if (!means) return <AwaitingServer />;
    if (!search.to) {
      return (
        <>
          <JourneyCard />
          <RecentJourneys />
          <NearbyStops {...nearby.stops} />
          <SavedPlaces />
          <UsualMeans />
        </>
      );
    }
    if (problem) {
      return (
        <>
          {!search.from && <Notice>{t.journeys.orTypeStart}</Notice>}
          <Failure message={problem.message} onRetry={retry} />
        </>
      );
    }
    if (!journeys) return <Loading />;
    if (opened)
      return <OptionDetails option={opened} from={search.from} to={search.to} back={goLink(search)} />;
    return (
      <>
        <OptionList
          journeys={journeys}
          onPoint={setPointed}
          onChoose={(_, index) => route(`${goLink(search)}&option=${index}`)}
        />
        {journeys.itineraries.length > 0 && <Co2Credit />}
      </>
    );
  }

  return (
    <MapScreen
      view={`${search.to?.name} ${query.option}`}
      top={
        <>
          <h1 class="visually-hidden">{t.journeys.plan}</h1>
          <EndsForm {...control} />
          {means && !opened && <SearchControls {...control} means={means} />}
        </>
      }
      map={
        <>
          <MapView label={t.journeys.map} {...(search.to ? drawn : nearby.map)} onRest={nearby.lookAt} />
          {!search.to && (
            <div class="map-buttons end">
              <Button icon={LocateFixed} label={t.map.myPosition} onClick={nearby.locate} />
            </div>
          )}
        </>
      }
    >
      {unread.length > 0 && <Notice tone="warning">{t.journeys.unread(unread.join(", "))}</Notice>}
      {means && search.to && !opened && <Slot name="aboveOptions" props={{ ...control, means }} />}
      {panel()}
    </MapScreen>
  );
}

/** Searches again every minute, unless `held`: an option must not change while it is being read. */
function useJourneys(search: Search, means: Means | null, held: boolean) {
  const { from, to } = search;
  const [round, setRound] = useState(0);
  const load = async () => (to && means ? searchJourneys({ ...search, to }, means) : undefined);
  const { data: journeys, ...rest } = useLoaded(JSON.stringify([search, means]), load, round);

  useEffect(() => {
    if (held) return;
    const timer = setInterval(() => document.hidden || setRound((count) => count + 1), REFRESH_MS);
    return () => clearInterval(timer);
  }, [held]);

  const found = (journeys?.itineraries.length ?? 0) > 0;
  useEffect(() => {
    if (found && to) rememberJourney(from ?? null, to).catch(console.warn);
  }, [found, goLink({ from, to })]);

  return { journeys, ...rest };
}

/** One option in full, over the others. */
function drawOptions(options: Journeys["itineraries"], pointed: number, to: Place | undefined) {
  const all = options.map((option) => drawItinerary(option, to?.name));
  const main = all[pointed] ?? all[0];
  if (!main) return { markers: to ? [destinationMarker(to, to.name)] : [], focus: to ? [to] : null };
  const others = all.filter((drawn) => drawn !== main).flatMap(({ lines }) => lines);
  return {
    markers: main.markers,
    lines: [...others.map((line) => ({ ...line, faint: true, dots: [] })), ...main.lines],
    focus: all.flatMap(({ focus }) => focus),
  };
}
