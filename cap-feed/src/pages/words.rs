//! The pages' words, in English and Spanish.

use cap_validate::State;

/// Keeps each phrase beside its translation, and makes a missing one a compile error.
macro_rules! words {
    ($($name:ident: $english:literal, $spanish:literal;)*) => {
        pub struct Words {
            $(pub $name: &'static str,)*
        }
        static ENGLISH: Words = Words { $($name: $english,)* };
        static SPANISH: Words = Words { $($name: $spanish,)* };
    };
}

words! {
    language: "en", "es";
    skip: "Skip to the content", "Saltar al contenido";
    now: "Now", "Ahora";
    history: "History", "Historial";
    validate: "Validate", "Validar";
    map_credit: "Maps made with", "Mapas hechos con";
    map_of: "Map of the area", "Mapa de la zona";
    not_found: "Page not found", "Página no encontrada";
    failed: "That did not work", "Algo salió mal";
    alerts_in_force: "Alerts in force", "Alertas vigentes";
    none_in_force: "No alerts are in force.", "No hay alertas vigentes.";
    latest: "Latest message", "Último mensaje";
    live: "Live", "En vivo";
    offline: "No connection: this page may be out of date", "Sin conexión: esta página puede estar desactualizada";
    reload: "Reload the page to see new alerts.", "Recargue la página para ver alertas nuevas.";
    not_real: "This is not a real alert", "Esta no es una alerta real";
    in_force: "In force", "Vigente";
    not_started: "Not yet in force", "Aún no vigente";
    all_clear: "All clear", "Fin de la alerta";
    expired: "Expired", "Vencida";
    replaced: "Replaced by an update", "Sustituida por una actualización";
    cancelled: "Cancelled", "Cancelada";
    sent: "Sent", "Emitida";
    expires: "Expires", "Vence";
    onset: "Expected to begin", "Inicio previsto";
    response: "What to do", "Qué hacer";
    resources: "Attachments", "Adjuntos";
    embedded: "in the CAP file", "en el archivo CAP";
    area: "Area", "Zona";
    issuer: "Issuer", "Emisor";
    contact: "Contact", "Contacto";
    web: "More information", "Más información";
    severity: "Severity", "Severidad";
    urgency: "Urgency", "Urgencia";
    certainty: "Certainty", "Certeza";
    identifier: "Identifier", "Identificador";
    note: "Note", "Nota";
    original: "The alert as it came", "La alerta tal como llegó";
    cap_file: "Download the CAP file", "Descargar el archivo CAP";
    later_messages: "Later updates", "Actualizaciones posteriores";
    earlier_messages: "Earlier messages that it refers to", "Mensajes anteriores a los que se refiere";
    from: "From", "Desde";
    to: "To", "Hasta";
    one_day: "A first date alone shows that day.", "Con solo la fecha inicial se muestra ese día.";
    any: "All", "Todo";
    filter: "Filter", "Filtrar";
    clear: "Clear", "Limpiar";
    found: "Messages found", "Mensajes encontrados";
    page: "Page", "Página";
    newer: "Newer", "Más recientes";
    older: "Older", "Más antiguos";
    validate_intro: "Check a CAP alert or a feed: XML, an issuer's JSON, zip or gzip. Nothing is stored or published.", "Revise una alerta CAP o un canal: XML, el JSON de un emisor, zip o gzip. Nada se guarda ni se publica.";
    paste: "Paste the XML or JSON", "Pegue el XML o el JSON";
    upload: "Or choose a file", "O elija un archivo";
    profile: "Profile", "Perfil";
    no_profile: "CAP only", "Solo CAP";
    nothing_given: "Paste a document or choose a file.", "Pegue un documento o elija un archivo.";
    conforms: "The document conforms", "El documento es válido";
    does_not_conform: "The document does not conform", "El documento no es válido";
    would_accept: "This server would accept it, from a key that may publish for its sender.", "Este servidor lo aceptaría, con una clave que pueda publicar por su emisor.";
    would_refuse: "This server would refuse it", "Este servidor lo rechazaría";
    findings: "Findings", "Hallazgos";
    line: "Line", "Línea";
    not_shown: "More, not shown", "Más, sin mostrar";
    download_as: "Download as", "Descargar como";
    preview: "Preview, not published", "Vista previa, sin publicar";
    pressing: "Most urgent", "Más urgentes";
    more_pressing: "More, at the top of the list", "Más, al principio de la lista";
    search: "Search", "Buscar";
    search_hint: "Event, headline or area", "Evento, titular o zona";
    at_least: "Severity, at least", "Severidad mínima";
    status: "Status", "Estado";
    source: "Source", "Fuente";
    posted: "posted", "publicadas aquí";
    latitude: "Latitude", "Latitud";
    longitude: "Longitude", "Longitud";
    locate: "Use my location", "Usar mi ubicación";
    locating: "Finding your location…", "Buscando su ubicación…";
    not_located: "The browser gave no location. Choose a place on the map.", "El navegador no dio la ubicación. Elija un lugar en el mapa.";
    click_hint: "Choose a place on the map to see what applies there.", "Elija un lugar en el mapa para ver qué alertas lo afectan.";
    map_of_all: "Map of the alerts in force. The list below has them as text.", "Mapa de las alertas vigentes. La lista siguiente las da como texto.";
    zoom_in: "Zoom in", "Acercar";
    zoom_out: "Zoom out", "Alejar";
    unreal: "Not real", "No real";
    shapeless: "Not drawn, or only in part, for lack of a shape", "Sin dibujar, o solo en parte, por falta de contorno";
    out_of_view: "Outside this view", "Fuera de esta vista";
    over_limit: "More than the map can hold", "Más de las que caben en el mapa";
    worst_first: "Worst first", "De mayor a menor gravedad";
    found_at: "What applies at", "Alertas para";
    everywhere: "All places", "Todos los lugares";
    none_found: "No alert in force matches.", "Ninguna alerta vigente coincide.";
    narrow: "Filter, or choose a place, to see them.", "Filtre o elija un lugar para verlas.";
    applies: "Applies here", "Aplica aquí";
    may_apply: "May apply here", "Puede aplicar aquí";
    by_shape: "by its own shape", "según su propio contorno";
    by_codes: "by its area codes", "según sus códigos de zona";
    near_codes: "in or near the ground of its area codes", "dentro o cerca de sus códigos de zona";
    somewhere_in: "it is for somewhere in or near", "es para algún lugar dentro o cerca de";
    no_place: "nothing says where it applies", "nada indica dónde aplica";
    may_be_missing: "Alerts may be missing from this page.", "Pueden faltar alertas en esta página.";
    failing_sources: "Sources that are failing", "Fuentes que fallan";
    sources: "Sources", "Fuentes";
    no_sources: "This server follows no sources.", "Este servidor no sigue ninguna fuente.";
    failing: "Failing", "Con fallos";
    stale: "Stale", "Desactualizada";
    waiting: "Waiting", "En espera";
    working: "OK", "Funciona";
    last_attempt: "Last attempt", "Último intento";
    last_success: "Last success", "Último éxito";
    newest_alert: "Newest alert", "Alerta más reciente";
    refused: "Documents refused", "Documentos rechazados";
    never: "None", "Sin datos";
}

const SPANISH_TERMS: &[(&str, &str)] = &[
    ("Actual", "Real"),
    ("Test", "Prueba"),
    ("Exercise", "Simulacro"),
    ("System", "Sistema"),
    ("Draft", "Borrador"),
    ("Update", "Actualización"),
    ("Cancel", "Cancelación"),
    ("Ack", "Acuse"),
    ("Extreme", "Extrema"),
    ("Severe", "Severa"),
    ("Moderate", "Moderada"),
    ("Minor", "Menor"),
    ("Unknown", "Desconocida"),
    ("Immediate", "Inmediata"),
    ("Expected", "Esperada"),
    ("Future", "Futura"),
    ("Past", "Pasada"),
    ("Observed", "Observada"),
    ("Likely", "Probable"),
    ("Possible", "Posible"),
    ("Unlikely", "Improbable"),
    ("Shelter", "Refugiarse"),
    ("Evacuate", "Evacuar"),
    ("Prepare", "Prepararse"),
    ("Execute", "Seguir el plan previsto"),
    ("Avoid", "Evitar la zona"),
    ("Monitor", "Mantenerse informado"),
    ("Assess", "Evaluar"),
    ("AllClear", "Fin de la alerta"),
    ("None", "Nada"),
    ("warning", "aviso"),
    ("info", "nota"),
];

impl Words {
    /// The first of a visitor's languages that there are words for. English is the last resort.
    pub fn preferred(tags: &[String]) -> &'static Self {
        let words_for = |tag: &String| [&ENGLISH, &SPANISH].into_iter().find(|words| words.is_language_of(tag));
        tags.iter().find_map(words_for).unwrap_or(&ENGLISH)
    }

    fn is_spanish(&self) -> bool {
        self.language == SPANISH.language
    }

    fn is_language_of(&self, tag: &str) -> bool {
        tag.split('-').next().is_some_and(|language| language.eq_ignore_ascii_case(self.language))
    }

    pub fn state(&self, state: State) -> &'static str {
        match state {
            State::InForce => self.in_force,
            State::Upcoming => self.not_started,
            State::AllClear => self.all_clear,
            State::Replaced => self.replaced,
            State::Cancelled => self.cancelled,
            _ => self.expired,
        }
    }

    /// A source's state.
    pub fn health(&self, state: &str) -> &'static str {
        match state {
            "ok" => self.working,
            "waiting" => self.waiting,
            "stale" => self.stale,
            _ => self.failing,
        }
    }

    /// Translates one of CAP's fixed values, or a finding's level.
    pub fn term(&self, value: impl ToString) -> String {
        let value = value.to_string();
        let translation = SPANISH_TERMS.iter().find(|(english, _)| self.is_spanish() && *english == value);
        translation.map_or(value, |(_, spanish)| (*spanish).to_owned())
    }
}
