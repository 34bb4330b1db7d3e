//! What all sources share: connections, the limit for each host, and the reader.

use crate::follow::error::{Error, innermost};
use crate::follow::gate::Gate;
use crate::follow::network::{Network, Reach, Resolver};
use crate::follow::tls;
use cap_validate::{Collector, Limits, Reader};
use reqwest::header::HeaderValue;
use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use tokio::sync::Semaphore;

/// Requests to one host at a time, and with the slow ones.
const FOR_A_HOST: (usize, usize) = (6, 48);
/// Two, so that one large feed holds up no other.
const READINGS_AT_A_TIME: usize = 2;

/// Fetches and reads for any number of sources. Its clones share connections and the limit for each host.
#[derive(Clone)]
pub struct Client(Arc<Shared>);

struct Shared {
    user_agent: HeaderValue,
    reader: Reader,
    network: Arc<Network>,
    readings: Arc<Semaphore>,
    hosts: Mutex<HashMap<String, Arc<Gate>>>,
    /// By the extra certificates.
    trusts: Mutex<HashMap<Vec<u8>, Arc<Trust>>>,
}

/// The connections that were made with one set of certificates.
pub(super) struct Trust {
    pub tls: Arc<rustls::ClientConfig>,
    /// Apart for each reach, since a kept connection meets no resolver.
    pools: Mutex<HashMap<Reach, reqwest::Client>>,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Client {
    /// `user_agent` should name the program and a contact. `reader` sets the policy, rules and limits.
    pub fn new(user_agent: &str, reader: Reader) -> Result<Self, Error> {
        Self::on(Network::default(), user_agent, reader)
    }

    /// One for which only `names` resolve, and `public` count as public. For tests; not part of the API.
    #[doc(hidden)]
    pub fn with_stand_ins(reader: Reader, names: &[(&str, IpAddr)], public: &[IpAddr]) -> Result<Self, Error> {
        let names = names.iter().map(|(name, address)| ((*name).to_owned(), *address)).collect();
        Self::on(Network { names: Some(names), public: public.to_vec() }, "test", reader)
    }

    fn on(network: Network, user_agent: &str, reader: Reader) -> Result<Self, Error> {
        let user_agent = HeaderValue::from_str(user_agent.trim()).ok().filter(|value| !value.is_empty());
        Ok(Self(Arc::new(Shared {
            user_agent: user_agent.ok_or_else(|| Error::new("the User-Agent must be one line of text"))?,
            reader: reader.keep_sources(),
            network: Arc::new(network),
            readings: Arc::new(Semaphore::new(READINGS_AT_A_TIME)),
            hosts: Mutex::default(),
            trusts: Mutex::default(),
        })))
    }

    pub(super) fn limits(&self) -> Limits {
        Collector::new(&self.0.reader).limits()
    }

    pub(super) fn network(&self) -> &Network {
        &self.0.network
    }

    pub(super) fn trust(&self, certificates: &[u8]) -> Result<Arc<Trust>, Error> {
        let mut trusts = lock(&self.0.trusts);
        if let Some(trust) = trusts.get(certificates) {
            return Ok(trust.clone());
        }
        let trust = Arc::new(Trust { tls: Arc::new(tls::config(certificates)?), pools: Mutex::default() });
        trusts.insert(certificates.to_vec(), trust.clone());
        Ok(trust)
    }

    pub(super) fn http(&self, trust: &Trust, reach: Reach) -> Result<reqwest::Client, Error> {
        let mut pools = lock(&trust.pools);
        if let Some(http) = pools.get(&reach) {
            return Ok(http.clone());
        }
        // A proxy would resolve names itself, and so get round the check of addresses.
        let http = reqwest::Client::builder()
            .no_proxy()
            .redirect(reqwest::redirect::Policy::none())
            .dns_resolver(Resolver(self.0.network.clone(), reach))
            .tls_backend_preconfigured(rustls::ClientConfig::clone(&trust.tls))
            .user_agent(self.0.user_agent.clone())
            .pool_max_idle_per_host(FOR_A_HOST.0)
            .build()
            .map_err(|error| Error::new(format_args!("the HTTP client cannot be set up: {}", innermost(&error))))?;
        pools.insert(reach, http.clone());
        Ok(http)
    }

    pub(super) fn gate(&self, host: &str) -> Arc<Gate> {
        let mut hosts = lock(&self.0.hosts);
        // Links can name any number of hosts.
        if hosts.len() == hosts.capacity() {
            hosts.retain(|_, gate| Arc::strong_count(gate) > 1);
        }
        hosts.entry(host.to_owned()).or_insert_with(|| Arc::new(Gate::new(FOR_A_HOST.0, FOR_A_HOST.1))).clone()
    }

    /// Runs `work` off the runtime's own threads.
    pub(super) async fn read<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Reader) -> T + Send + 'static,
    ) -> Result<T, Error> {
        let (place, shared) = (self.0.readings.clone().acquire_owned().await, self.0.clone());
        let reading = tokio::task::spawn_blocking(move || {
            let _place = place;
            work(&shared.reader)
        });
        reading.await.map_err(|_| Error::new("reading was broken off"))
    }
}

impl std::fmt::Debug for Client {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Client").field("user_agent", &self.0.user_agent).finish_non_exhaustive()
    }
}
