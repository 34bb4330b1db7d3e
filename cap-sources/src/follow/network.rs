//! Which addresses a request may go to.

use reqwest::Url;
use reqwest::dns::{Addrs, Name, Resolve, Resolving};
use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Zone {
    Public,
    Loopback,
    Private,
    LinkLocal,
    /// Multicast, documentation and the like, where no alert is.
    Reserved,
}

impl Zone {
    fn of(address: IpAddr) -> Self {
        match address {
            IpAddr::V4(address) => Self::of_v4(address),
            IpAddr::V6(address) => Self::of_v6(address),
        }
    }

    fn of_v4(address: Ipv4Addr) -> Self {
        match address.octets() {
            [127, ..] => Self::Loopback,
            [10, ..] | [172, 16..=31, ..] | [192, 168, ..] | [100, 64..=127, ..] | [198, 18 | 19, ..] => Self::Private,
            [169, 254, ..] => Self::LinkLocal,
            [0 | 224.., ..] | [192, 0, 0 | 2, _] | [198, 51, 100, _] | [203, 0, 113, _] => Self::Reserved,
            _ => Self::Public,
        }
    }

    fn of_v6(address: Ipv6Addr) -> Self {
        let carried = |high: u16, low: u16| Self::of_v4((u32::from(high) << 16 | u32::from(low)).into());
        match address.segments() {
            [0, 0, 0, 0, 0, 0, 0, 1] => Self::Loopback,
            // Mapped, NAT64 and 6to4 addresses lead to the IPv4 address inside them.
            [0, 0, 0, 0, 0, 0xFFFF, high, low] | [0x64, 0xFF9B, 0, 0, 0, 0, high, low] | [0x2002, high, low, ..] => {
                carried(high, low)
            }
            [0xFC00..=0xFDFF | 0xFEC0..=0xFEFF, ..] => Self::Private,
            [0xFE80..=0xFEBF, ..] => Self::LinkLocal,
            [0x2001, 0..=0x1FF | 0xDB8, ..] => Self::Reserved,
            [0x2000..=0x3FFE, ..] => Self::Public,
            _ => Self::Reserved,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Public => "public",
            Self::Loopback => "loopback",
            Self::Private => "private",
            Self::LinkLocal => "link-local",
            Self::Reserved => "reserved",
        }
    }
}

/// Where a request may go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reach {
    /// The operator named the address, or allows all.
    Anywhere,
    /// To public addresses, and to the zone of the server that gave the link.
    From(Zone),
}

impl Reach {
    /// For the links and redirects of a server in `zone`. Once a public one has had a say, it stays public.
    pub fn after(self, zone: Zone) -> Self {
        if self == Self::Anywhere || self == Self::From(zone) { Self::From(zone) } else { Self::From(Zone::Public) }
    }

    fn admit(self, zone: Zone) -> io::Result<()> {
        if zone == Zone::Public || self == Self::Anywhere || self == Self::From(zone) {
            return Ok(());
        }
        Err(io::Error::other(format!("it leads to a {} address, and private links are not allowed", zone.name())))
    }
}

/// The system's resolver, or a test's.
#[derive(Default)]
pub struct Network {
    /// If given, no other name resolves.
    pub names: Option<Vec<(String, IpAddr)>>,
    /// Loopback addresses that play the part of public ones.
    pub public: Vec<IpAddr>,
}

impl Network {
    pub fn zone(&self, address: IpAddr) -> Zone {
        if self.public.contains(&address) { Zone::Public } else { Zone::of(address) }
    }

    /// An address in a URL meets no resolver, so it is checked here.
    pub fn admit_literal(&self, url: &Url, reach: Reach) -> io::Result<()> {
        host(url).parse().map_or(Ok(()), |address| reach.admit(self.zone(address)))
    }

    /// Those of the name's addresses that are within reach. The connection is made to these, with no second look-up.
    pub async fn resolve(&self, name: &str, port: u16, reach: Reach) -> io::Result<Vec<SocketAddr>> {
        let unknown = |cause: &dyn std::fmt::Display| io::Error::other(format!("the name does not resolve: {cause}"));
        let mut addresses: Vec<SocketAddr> = match (name.parse::<IpAddr>(), &self.names) {
            (Ok(address), _) => vec![(address, port).into()],
            (_, Some(names)) => {
                names.iter().filter(|(own, _)| own == name).map(|(_, address)| (*address, port).into()).collect()
            }
            (_, None) => tokio::net::lookup_host((name, port)).await.map_err(|error| unknown(&error))?.collect(),
        };
        let first = *addresses.first().ok_or_else(|| unknown(&"it has no address"))?;
        addresses.retain(|address| reach.admit(self.zone(address.ip())).is_ok());
        if addresses.is_empty() {
            reach.admit(self.zone(first.ip()))?;
        }
        Ok(addresses)
    }
}

/// The host's name or address, without the brackets of IPv6.
pub fn host(url: &Url) -> &str {
    url.host_str().unwrap_or_default().trim_matches(['[', ']'])
}

pub struct Resolver(pub Arc<Network>, pub Reach);

impl Resolve for Resolver {
    fn resolve(&self, name: Name) -> Resolving {
        let (network, reach) = (self.0.clone(), self.1);
        Box::pin(async move { Ok(Box::new(network.resolve(name.as_str(), 0, reach).await?.into_iter()) as Addrs) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_address_is_in_its_zone() {
        let zones = [
            (Zone::Loopback, "127.0.0.1 127.255.0.9 ::1 ::ffff:127.0.0.1 2002:7f00:1::"),
            (Zone::Private, "10.0.0.1 172.16.0.1 172.31.255.255 192.168.1.1 100.64.0.1 fd00::1 64:ff9b::a00:1"),
            (Zone::LinkLocal, "169.254.0.1 fe80::1 ::ffff:169.254.1.1"),
            (Zone::Reserved, "0.0.0.0 0.1.2.3 224.0.0.1 255.255.255.255 192.0.0.8 :: ::7f00:1 ff02::1 2001::1"),
            (Zone::Public, "11.0.0.1 172.15.0.1 172.32.0.1 100.128.0.1 223.1.1.1 2a00::1 64:ff9b::b00:1"),
        ];
        for (zone, addresses) in zones {
            addresses.split(' ').for_each(|address| assert_eq!(Zone::of(address.parse().unwrap()), zone, "{address}"));
        }
    }

    #[test]
    fn a_source_opens_only_its_own_zone() {
        let local = Reach::Anywhere.after(Zone::Loopback);
        assert!(local.admit(Zone::Loopback).is_ok() && local.admit(Zone::Public).is_ok());
        assert!(local.admit(Zone::LinkLocal).is_err() && local.admit(Zone::Private).is_err());
        assert!(local.after(Zone::Public).after(Zone::Loopback).admit(Zone::Loopback).is_err());
    }

    #[test]
    fn every_spelling_of_an_address_is_checked() {
        for host in ["2130706433", "0x7f.1", "0177.0.0.1", "127.1", "[::ffff:7f00:1]", "0", "127.0.0.1."] {
            let url = Url::parse(&format!("http://{host}/")).unwrap();
            assert!(Network::default().admit_literal(&url, Reach::From(Zone::Public)).is_err(), "{host}");
        }
    }
}
