import type { privacy as english } from "../en/privacy";

export const privacy: typeof english = {
  privacy: {
    title: "Privacy",
    export: "Esporta tutto",
    exportAbout: "Tutti i dati conservati su di te, in un file JSON",
    history: {
      title: "Eliminare la cronologia delle posizioni?",
      text: "Tutte le posizioni e i segnali dei beacon vengono cancellati, con le statistiche che ne derivano. Account, dispositivi e gruppi restano. Non si può annullare.",
      confirm: "Elimina la cronologia",
    },
    historyDeleted: "Cronologia delle posizioni eliminata",
    delete: "Elimina account",
    deleteWarning:
      "La cronologia delle posizioni, i dispositivi e i beacon vengono cancellati, ed esci da tutti i gruppi. Non si può annullare.",
    deleteForGood: "Elimina per sempre il mio account",
  },
  privacyNotice: {
    title: "Informativa sulla privacy",
    summary:
      "Waymeet conserva i tuoi spostamenti e mostra dove sei ai gruppi a cui ti unisci. Questo server ha un proprio gestore, che è responsabile dei tuoi dati. Waymeet non contiene pubblicità né strumenti di analisi.",
    sections: {
      kept: {
        heading: "Che cosa viene conservato",
        points: {
          account:
            "Il nome utente, l’email o il telefono, un hash della password e le impostazioni. Nome, indirizzo e posizione di casa, se li indichi.",
          locations:
            "Le posizioni e i segnali dei beacon inviati dal browser e dai dispositivi o importati da te, e i tragitti e i luoghi che se ne ricavano. Restano finché non li elimini.",
          activity:
            "I tuoi gruppi, dispositivi, beacon, avvisi e segnalazioni, e un registro delle modifiche all’account.",
          signIns: "L’ora, l’indirizzo di rete e il browser di ogni accesso e di ogni tentativo fallito.",
          browser: "In questo browser: il tuo accesso, le tue scelte e le posizioni in attesa di invio.",
        },
      },
      seen: {
        heading: "Chi lo vede",
        points: {
          parties:
            "I membri di un gruppo vedono il tuo nome utente e dove sei, da quando ti unisci finché il gruppo termina, metti in pausa o esci. Non vedono la cronologia precedente.",
          devices: "I tuoi dispositivi vedono ciò che consentono i permessi che dai loro.",
          admins:
            "Gli amministratori vedono nome utente, email, telefono, ruoli, segnalazioni e attività dell’account, compresi indirizzi di rete e browser. L’app non mostra loro le tue posizioni.",
          services:
            "I servizi di posta, SMS e push trasportano i messaggi che ricevi. Se questo server usa un fornitore esterno di mappe o di accesso, quel fornitore vede il tuo indirizzo di rete, e quello delle mappe vede quale zona guardi.",
        },
      },
      protection: {
        heading: "Come è protetto",
        points: {
          keys: "I tuoi dati sono conservati cifrati, con chiavi che appartengono solo al tuo account. Nome, destinazione e orario di un gruppo hanno una chiave propria e restano al gruppo.",
          operator:
            "Il gestore possiede la chiave principale che apre quelle chiavi, e i backup. Con essi può leggere tutto, quindi usa un server del cui gestore ti fidi.",
        },
      },
      choices: {
        heading: "Che cosa puoi fare",
        points: {
          export: "Esportare tutti i dati conservati su di te, dalla pagina dell’account.",
          erase:
            "Eliminare la cronologia delle posizioni, o l’intero account, dalla stessa pagina. Le chiavi vengono distrutte e i dati non sono più leggibili. I tuoi gruppi continuano senza di te.",
          backups:
            "Un backup fatto prima di un’eliminazione contiene ancora quei dati, finché il gestore non lo scarta.",
          ask: "Per tutto il resto, scrivi agli amministratori con “Segnala un problema”.",
        },
      },
    },
  },
};
