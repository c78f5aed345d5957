import type { hardware as english } from "../en/hardware";

export const hardware: typeof english = {
  devices: {
    title: "Dispositivi",
    tabs: "Dispositivi e beacon",
    add: "Aggiungi",
    emptyTitle: "Ancora nessun dispositivo",
    emptyText:
      "Collega un’app per condividere la posizione in background, o un gateway per rilevare i beacon.",
    place: "Dove si trova il gateway",
    needsPlace: "Manca il luogo",
    lostPassword:
      "La password è stata mostrata una sola volta. Se l’hai persa, revoca il dispositivo e aggiungilo di nuovo.",
    revoke: (name) => ({
      title: `Revocare ${name}?`,
      text: "La sua password smette subito di funzionare. Ciò che ha già inviato resta nella cronologia.",
      confirm: "Revoca dispositivo",
    }),
    rightsLabel: "Che cosa può fare questo dispositivo",
    rights: {
      create: { name: "Creare", about: "Inviare posizioni e segnali dei beacon." },
      read: {
        name: "Leggere",
        about: "Vedere posizioni, statistiche, gruppi e avvisi, e gli amici in OwnTracks.",
      },
      write: { name: "Modificare", about: "Agire per te nei gruppi e modificare i tuoi beacon." },
      delete: {
        name: "Eliminare",
        about: "Rimuovere i tuoi beacon e cancellare la cronologia delle posizioni.",
      },
    },
    kinds: {
      owntracks: {
        name: "OwnTracks",
        about: "Per iPhone e Android. Condivide in background e mostra il gruppo tra gli amici.",
        example: "Il mio telefono",
      },
      traccar: {
        name: "Traccar Client",
        about: "Per iPhone e Android. Invia la posizione in background.",
        example: "Il mio telefono",
      },
      openmqttgateway: {
        name: "OpenMQTTGateway o Theengs",
        about: "Un gateway Bluetooth che comunica i beacon che rileva.",
        example: "Gateway dell’ingresso",
      },
      espresense: {
        name: "ESPresense",
        about: "Un ESP32 che comunica i beacon presenti in una stanza.",
        example: "Soggiorno",
      },
      other: {
        name: "Un tuo script",
        about: "Qualsiasi cosa sappia inviare JSON via HTTP o MQTT.",
        example: "Il mio script",
      },
    },
  },
  setup: {
    title: (device) => `Configura ${device}`,
    shownOnce: "La password è visibile solo ora: finisci prima di chiudere.",
    connectBy: "Istruzioni per",
    loopback: (host) =>
      `${host} è raggiungibile solo dal computer che esegue Waymeet. Per un telefono o un gateway, il server deve essere in ascolto su un indirizzo di rete.`,
    noMqtt: "Questo tipo di dispositivo richiede MQTT, che su questo server è disattivato.",
    scan: "Inquadra il codice con la fotocamera del telefono. Nelle versioni recenti di OwnTracks devi prima consentire la configurazione esterna nelle impostazioni.",
    qr: "Codice QR delle impostazioni di OwnTracks",
    openInOwnTracks: "Apri in OwnTracks su questo telefono",
    waiting: "In attesa del primo messaggio",
    heard: "Funziona: è arrivato un messaggio",
    tabs: { http: "HTTP", mqtt: "MQTT", openMqttGateway: "OpenMQTTGateway", theengs: "Theengs" },
    steps: {
      ownTracksHttp:
        "Oppure apri le impostazioni di connessione, scegli la modalità HTTP e inserisci questi dati.",
      ownTracksMqtt:
        "Oppure apri le impostazioni di connessione, scegli la modalità MQTT e inserisci questi dati.",
      traccar:
        "Nelle impostazioni di Traccar Client inserisci questi dati e attiva il tracciamento. L’identificativo fa da password.",
      openMqttGateway:
        "Inserisci questi dati nel portale di configurazione del gateway. Per i beacon Eddystone attiva anche pubadvdata.",
      theengs:
        "Inserisci questi dati nella configurazione di Theengs Gateway, o avvialo con il comando qui sotto.",
      espresense: "Inserisci questi dati alla voce MQTT nelle impostazioni del nodo.",
      anyRoom: "La stanza può avere qualsiasi nome.",
      fixedRoom: "La stanza deve avere esattamente il nome indicato.",
      scriptHttp: "Invia un array JSON in POST con autenticazione Basic.",
      scriptMqtt: "Pubblica un oggetto o un array JSON, con QoS 1.",
      tlsOn: "Attiva TLS.",
      tlsOff: "Lascia TLS disattivato.",
    },
    labels: {
      url: "URL",
      host: "Host MQTT",
      port: "Porta",
      deviceId: "ID dispositivo",
      defaultTopic: "Topic (predefinito)",
      serverUrl: "URL del server",
      deviceIdentifier: "Identificativo del dispositivo",
      gatewayName: "Nome del gateway",
      baseTopic: "Topic di base (predefinito)",
      publishTopic: "Topic di pubblicazione",
      command: "Comando",
      room: "Stanza",
      locations: "Invia le posizioni a",
      pings: "Invia i segnali dei beacon a",
      updates: "Iscriviti agli aggiornamenti",
      example: "Esempio",
    },
  },
  beacons: {
    title: "Beacon",
    add: "Aggiungi",
    register: "Registra beacon",
    yours: "I tuoi beacon",
    emptyTitle: "Ancora nessun beacon",
    emptyText:
      "Avvicina un beacon a un tuo dispositivo e comparirà qui da confermare. Oppure aggiungilo con i suoi identificativi.",
    inRange: "Nelle vicinanze",
    outOfRange: "Fuori portata",
    heard: "Rilevati nei dintorni",
    heardHint: "I tuoi dispositivi li rilevano e nessuno li ha registrati.",
    mine: "È mio",
    map: "Mappa dell’ultimo rilevamento del beacon",
    format: "Tipo di beacon",
    formats: { ibeacon: "iBeacon", eddystone: "Eddystone" },
    fields: { uuid: "UUID", major: "Major", minor: "Minor", namespace: "Namespace", instance: "Istanza" },
    hexDigits: (digits) => `${digits} cifre esadecimali`,
    optionalName: "Nome (facoltativo)",
    example: "Chiavi",
    remove: (name) => ({
      title: `Rimuovere ${name}?`,
      text: "I suoi segnali non vengono più registrati e chiunque può registrarlo.",
      confirm: "Rimuovi beacon",
    }),
  },
};
