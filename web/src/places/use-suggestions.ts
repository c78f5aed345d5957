import { useEffect, useState } from "preact/hooks";
import { config } from "../api/config";
import { Problem } from "../api/problem";
import type { Suggestion } from "../api/types";
import { overview } from "../live/me";
import { suggestPlaces } from "./travel";

const TYPING_PAUSE_MS = 150;

interface Found {
  text: string;
  places: Suggestion[];
  problem?: Problem;
}

/** The server's places for `text`. The previous ones stay, marked as pending, until these come. */
export function useSuggestions(text: string) {
  const [found, setFound] = useState<Found>({ text: "", places: [] });

  useEffect(() => {
    if (!text) return setFound({ text, places: [] });
    let wanted = true;
    const ask = () =>
      suggestPlaces(text, overview.value?.location ?? config.value?.city?.centre).then(
        (places) => wanted && setFound({ text, places }),
        (error) => wanted && setFound({ text, places: [], problem: Problem.from(error) }),
      );
    const timer = setTimeout(ask, TYPING_PAUSE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [text]);

  return { ...found, pending: found.text !== text };
}
