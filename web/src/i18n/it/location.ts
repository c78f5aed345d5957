import type { location as english } from "../en/location";
import { count } from "./count";

export const location: typeof english = {
  sharing: {
    title: "La tua posizione",
    withParties: (parties) => `Posizione condivisa con ${count(parties, "gruppo", "gruppi")}`,
    recording: "Registrazione dei tragitti in corso",
    locating: "Ricerca della posizione…",
    partySeesYou: "Vede dove sei. Aprilo per mettere in pausa.",
    record: "Registra i miei tragitti",
    recordHint:
      "Aggiorna le tue statistiche finché Waymeet è aperto in questo browser, anche fuori da un gruppo.",
    foregroundOnly: "Un browser non può condividere la posizione in background o a schermo spento.",
    useOwnTracks: "Per farlo, configura OwnTracks.",
    faults: {
      denied: {
        short: "La posizione è bloccata in questo browser",
        help: "Questo browser non può dare a Waymeet la tua posizione. Consentilo nelle impostazioni del sito accanto alla barra degli indirizzi, poi riprova.",
      },
      insecure: {
        short: "La posizione richiede una connessione sicura",
        help: "I browser danno la posizione solo alle pagine aperte in HTTPS. Usa l’indirizzo https:// di questo server, o condividi dall’app OwnTracks.",
      },
      unavailable: {
        short: "Posizione non trovata",
        help: "Il dispositivo non riesce a capire dove si trova. Controlla che la localizzazione sia attiva.",
      },
    },
  },
  map: {
    unavailable: "Impossibile mostrare la mappa",
    needsWebGl: "Serve WebGL, che in questo browser manca o è disattivato. Tutto il resto funziona.",
    picker: "Mappa per scegliere un luogo",
    pickerHint: "Tocca la mappa, usa la tua posizione o scrivi le coordinate.",
    myPosition: "Dove sono",
    coordinates: "Coordinate",
    coordinatesPlaceholder: "Latitudine, longitudine",
    badCoordinates: "Scrivi latitudine e longitudine con il punto decimale, ad esempio 45.4642, 9.1900.",
    controls: {
      "NavigationControl.ZoomIn": "Ingrandisci",
      "NavigationControl.ZoomOut": "Riduci",
      "AttributionControl.ToggleAttribution": "Crediti della mappa",
      "ScaleControl.Meters": "m",
      "ScaleControl.Kilometers": "km",
      "CooperativeGesturesHandler.WindowsHelpText": "Tieni premuto Ctrl e scorri per lo zoom",
      "CooperativeGesturesHandler.MacHelpText": "Tieni premuto ⌘ e scorri per lo zoom",
      "CooperativeGesturesHandler.MobileHelpText": "Usa due dita per spostare la mappa",
    },
  },
};
