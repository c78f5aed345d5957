import type { stats as english } from "../en/stats";
import { count } from "./count";

export const stats: typeof english = {
  stats: {
    title: "Statistiche",
    period: "Periodo",
    ranges: { today: "Oggi", week: "7 giorni", month: "30 giorni", custom: "Altro" },
    first: "Dal",
    last: "Al",
    emptyTitle: "Nessun dato in questo periodo",
    emptyText:
      "Le statistiche nascono dalle posizioni che condividi in un gruppo, invii da un dispositivo o importi.",
    measure: "Il grafico mostra",
    measures: { distance_m: "Distanza", moving_s: "In moto", fixes: "Posizioni", pings: "Segnali" },
    ignored: (fixes) => `Scartate come rumore: ${fixes}`,
    expected: (pings) => `Attesi: ${pings}`,
    placeCount: (places) => count(places, "luogo di sosta", "luoghi di sosta"),
    activity: "Attività",
    byDay: "Per giorno",
    byHour: "Per ora del giorno",
    history: "I tuoi spostamenti",
    historyMap: "Mappa della cronologia",
    tooLongForMap: (days) => `Scegli al massimo ${days} giorni per vederli sulla mappa.`,
    trips: "Tragitti",
    places: "Luoghi",
    visits: (visits) => count(visits, "visita", "visite"),
    near: (duration) => `${duration} nelle vicinanze`,
    pingsOf: (pings, expected) => `Segnali: ${pings} su ${expected}`,
  },
  transfer: {
    import: "Importa",
    importTitle: "Importa una traccia",
    file: "File GPX",
    fileHint:
      "Da un orologio, un ciclocomputer o un’altra app. Importare due volte lo stesso file non cambia nulla.",
    accepted: (fixes) =>
      fixes === 0
        ? "Niente di nuovo da importare"
        : count(fixes, "posizione importata", "posizioni importate"),
    duplicates: (fixes) => `Già presenti: ${fixes}`,
    skipped: (fixes) => `Saltate: ${fixes}`,
    show: (days) => `Mostra ${days}`,
    export: "Esporta",
    exportTitle: "Esporta le tue posizioni",
    exportText: (days) => `Tutte le posizioni del periodo ${days}, così come sono arrivate.`,
    download: (format) => `Scarica ${format}`,
    formats: {
      gpx: { name: "GPX", about: "Per app di sport e navigazione" },
      geojson: { name: "GeoJSON", about: "Per software di cartografia" },
      csv: { name: "CSV", about: "Per fogli di calcolo" },
    },
  },
};
