import type { notices as english } from "../en/notices";
import { count } from "./count";

export const notices: typeof english = {
  notices: {
    title: "Avvisi",
    unread: (notices) => count(notices, "avviso non letto", "avvisi non letti"),
    markAllRead: "Segna tutti letti",
    markRead: (title) => `Segna come letto: ${title}`,
    emptyTitle: "Ancora nessun avviso",
    emptyText: "Le novità su gruppi, beacon e account compaiono qui in tempo reale.",
  },
  noticeSettings: {
    title: "Impostazioni avvisi",
    table: "Che cosa ricevi, e dove",
    kind: "Avviso",
    needVerified: "Email e SMS arrivano solo ai recapiti che hai verificato.",
    needVerifiedEmail: "Le email arrivano solo a un indirizzo che hai verificato.",
    channels: { inbox: "App", push: "Push", mail: "Email", sms: "SMS" },
    kinds: {
      party_invitation: "Invito a un gruppo",
      party_joined: "Qualcuno si unisce",
      party_changed: "Cambia il luogo o l’orario",
      party_handed_over: "Passi alla guida",
      party_reminder: "Manca poco al ritrovo",
      party_leave_soon: "È ora di partire per un ritrovo",
      party_late: "Un partecipante è in ritardo",
      journey_get_off: "Tra poco devi scendere",
      journey_change: "Cambio di mezzo",
      journey_replanned: "Un viaggio viene ripianificato",
      journey_arrived: "Un viaggio termina",
      party_cancelled: "Gruppo annullato",
      party_removed: "Rimozione da un gruppo",
      journey_concern: "Un nuovo problema in viaggio",
      journey_weather: "Maltempo all’arrivo",
      party_weather: "Maltempo per un ritrovo",
      car_park_freed: "Un parcheggio preferito si libera",
      car_park_filled: "Un parcheggio preferito si riempie",
      beacon_out_of_range: "Beacon fuori portata",
      sign_in_locked: "Accesso bloccato",
      password_changed: "Password cambiata",
      contact_changed: "Recapiti cambiati",
      roles_changed: "Ruoli cambiati",
      report_updated: "Novità su una segnalazione",
    },
  },
  push: {
    label: "Avvisi push in questo browser",
    hint: "Arrivano anche con Waymeet chiuso, finché non esci.",
    unsupported:
      "Questo browser non può ricevere avvisi push qui. Serve HTTPS e, su iPhone, Waymeet va aggiunto alla schermata Home.",
    denied:
      "In questo browser le notifiche di Waymeet sono bloccate. Consentile nelle impostazioni del sito accanto alla barra degli indirizzi, poi ricarica.",
    noService:
      "Il browser non ha raggiunto il suo servizio push. Le finestre private e alcuni browser non ne hanno uno.",
  },
};
