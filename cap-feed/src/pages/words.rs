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
}

const SPANISH_TERMS: &[(&str, &str)] = &[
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

    /// Translates one of CAP's fixed values, or a finding's level.
    pub fn term(&self, value: impl ToString) -> String {
        let value = value.to_string();
        let translation = SPANISH_TERMS.iter().find(|(english, _)| self.is_spanish() && *english == value);
        translation.map_or(value, |(_, spanish)| (*spanish).to_owned())
    }
}
