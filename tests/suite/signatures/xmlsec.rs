//! Signatures go both ways with xmlsec1, however the XML is spelled.

use super::openssl::{Issued, OpenSsl, Request};
use crate::support::{CLEAN, Edit, seeded};
use cap_validate::signature::{ErrorKind, Signer, Verifier, Warning};
use cap_validate::{Alert, Reader};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use std::process::Command;

const W3: &str = "http://www.w3.org";
const FORMS: [&str; 6] = [
    "2001/10/xml-exc-c14n#",
    "2001/10/xml-exc-c14n#WithComments",
    "TR/2001/REC-xml-c14n-20010315",
    "TR/2001/REC-xml-c14n-20010315#WithComments",
    "2006/12/xml-c14n11",
    "2006/12/xml-c14n11#WithComments",
];

/// The output, or else the complaint.
pub fn xmlsec(arguments: &[&str], xml: &str) -> Result<String, String> {
    let input = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&input, xml).unwrap();
    let output = Command::new("xmlsec1").current_dir("tests/keys").args(arguments).arg(input.path()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
}

/// How to sign.
pub struct Recipe {
    scheme: &'static str,
    digest: &'static str,
    signed_info_form: &'static str,
    alert_form: Option<&'static str>,
    /// Goes inside `SignedInfo`.
    filler: &'static str,
}

impl Recipe {
    pub fn plain(signer: &Issued) -> Self {
        let scheme = ["rsa", "dsa"].into_iter().find(|scheme| signer.kind.starts_with(scheme)).unwrap_or("ecdsa");
        Self { scheme, digest: "sha256", signed_info_form: FORMS[0], alert_form: None, filler: "" }
    }

    fn template(&self) -> String {
        let Self { scheme, digest, signed_info_form, alert_form, filler } = *self;
        let family = match (scheme, digest) {
            ("rsa" | "dsa", "sha1") => "2000/09/xmldsig",
            ("dsa", _) => "2009/xmldsig11",
            _ => "2001/04/xmldsig-more",
        };
        let digest_family = match digest {
            "sha1" => "2000/09/xmldsig",
            "sha384" => "2001/04/xmldsig-more",
            _ => "2001/04/xmlenc",
        };
        let transform = alert_form.map_or(String::new(), |form| {
            let list = format!("<InclusiveNamespaces xmlns='{W3}/{}' PrefixList='spare #default'/>", FORMS[0]);
            format!("<Transform Algorithm='{W3}/{form}'>{}</Transform>", if form == FORMS[1] { &list } else { "" })
        });
        format!(
            "<Signature xmlns='{W3}/2000/09/xmldsig#'><SignedInfo>{filler}\
             <CanonicalizationMethod Algorithm='{W3}/{signed_info_form}'/>\
             <SignatureMethod Algorithm='{W3}/{family}#{scheme}-{digest}'/><Reference URI=''><Transforms>\
             <Transform Algorithm='{W3}/2000/09/xmldsig#enveloped-signature'/>{transform}</Transforms>\
             <DigestMethod Algorithm='{W3}/{digest_family}#{digest}'/><DigestValue></DigestValue></Reference>\
             </SignedInfo><SignatureValue></SignatureValue></Signature>"
        )
    }
}

/// xmlsec1 respells what it signs, so only its two values are taken.
pub fn signed_by_xmlsec(xml: &str, signer: &Issued, recipe: &Recipe) -> String {
    let mut template = xml.to_owned();
    template.insert_str(xml.rfind("</").unwrap(), &recipe.template());
    let theirs = xmlsec(&["--sign", "--privkey-pem", &signer.key_path], &template).expect(&template);
    let fill = |xml: String, name: &str| xml.swap(&xml.element(name), &theirs.element(name));
    fill(fill(template, "DigestValue"), "SignatureValue")
}

struct Dice(TestRunner);

impl Dice {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(0..choices.len()).new_tree(&mut self.0).unwrap().current()]
    }

    fn several(&mut self, choices: &[&str]) -> String {
        (0..self.pick(&[1, 2, 4, 8])).map(|_| self.pick(choices)).collect()
    }

    fn odd_alert(&mut self) -> String {
        const MARKUP: [&str; 7] =
            ["\n", "\t ", "<!-- a\n<b c='\t'> -->", "<!---->", "<?p?>", "<?p \n a\t'b\n ?>", "<?q >&?>"];
        let words =
            ["a", "é𝄞\u{85}\u{2028}", "&#13;", "&#xA;", "&lt;&amp;&gt;", "\"'>", "<![CDATA[a\n<&\t]]>", "<![CDATA[]]>"];
        let value = [" ", "\n", "\t", "\n\n  ", "&#10;", "&#9;", "&#13;", "&quot;&apos;&lt;>", "é"];
        let attributes = [
            format!(" xmlns:xsi='{W3}/2001/XMLSchema-instance'\n\txsi:schemaLocation\n=\t'a{}b'", self.several(&value)),
            self.pick(&["", " xmlns:spare='urn:z'", "\nxmlns:spare=\"urn:z\" xmlns:z='urn:a' spare:a='1' z:b='2'"])
                .into(),
            self.pick(&["", "", " xml:lang='en'", " xml:space='preserve'"]).into(),
        ];
        let mut xml = CLEAN
            .set("description", &format!("a{}", self.several(&[&words[..], &MARKUP].concat())))
            .set("instruction", &format!("a{}", self.several(&words)))
            .after("scope", &(self.several(&MARKUP) + self.pick(&["", "<note/>", "<note\n></note\n>"])))
            .swap("<area>", self.pick(&["<area>", "<area xmlns:spare='urn:y'>", "<area xmlns:spare='urn:z'\n>"]))
            .swap(":1.2\"", &format!(":1.2\"{}", attributes.concat()));
        if self.pick(&[true, false]) {
            for name in CLEAN.split('<').filter_map(|tag| tag.strip_prefix('/')?.split('>').next()).chain(["note"]) {
                for (start, end) in
                    ["<", "</"].into_iter().flat_map(|start| [">", " ", "\n", "/"].map(|end| (start, end)))
                {
                    xml = xml.replace(&format!("{start}{name}{end}"), &format!("{start}c:{name}{end}"));
                }
            }
            xml = xml.swap("xmlns=", self.pick(&["xmlns:c=", "xmlns='urn:other' xmlns:c=", "xmlns='' xmlns:c="]));
        }
        let xml = xml.swap("?>", &format!("?>{}", self.several(&MARKUP))) + &self.several(&MARKUP);
        xml.split('\n').map(|line| line.to_owned() + self.pick(&["\n", "\r\n", "\r\n", "\r"])).collect()
    }
}

#[test]
#[ignore = "needs openssl and xmlsec1"]
fn odd_documents_verify_both_ways_with_every_kind_of_key() {
    let (openssl, config) = (OpenSsl::new(), seeded(8));
    let (cases, mut dice) = (config.cases as usize, Dice(TestRunner::new(config)));
    let all = &["sha256", "sha384", "sha512", "sha1"][..];
    for (kind, digests, can_sign) in [
        ("rsa-2048", all, true),
        ("rsa-4096", all, true),
        ("ec-P-256", all, true),
        ("ec-P-384", all, true),
        ("ec-P-521", all, true),
        ("rsa-1024", all, false),
        ("dsa-1024", &["sha1"], false),
        ("dsa-2048", &["sha256"], false),
    ] {
        let own = openssl.issue(&Request::new("/CN=signer", "").key(kind), None);
        let verifier = Verifier::pinned(own.pem.as_bytes()).unwrap();
        let signer = Signer::new(&std::fs::read(&own.key_path).unwrap(), own.pem.as_bytes());
        let signer = signer.ok().map(|signer| signer.reader(Reader::new()));
        assert_eq!(signer.is_some(), can_sign, "{kind}");
        let check = ["--verify", "--enabled-key-data", "key-name", "--pubkey-cert-pem", &own.path];

        for digest in digests.iter().copied().cycle().take(cases) {
            let xml = dice.odd_alert();
            let recipe = Recipe {
                digest,
                signed_info_form: dice.pick(&FORMS),
                alert_form: dice.pick(&[&FORMS.map(Some)[..], &[None]].concat()),
                filler: dice.pick(&["", "<!-- a\r\nb -->", "\r\n\t<?p a?>"]),
                ..Recipe::plain(&own)
            };
            let warnings = [(digest == "sha1", Warning::Sha1), (kind == "rsa-1024", Warning::ShortKey)];
            let warnings: Vec<_> = warnings.into_iter().filter_map(|(applies, one)| applies.then_some(one)).collect();
            let theirs = (signed_by_xmlsec(&xml, &own, &recipe), warnings);
            let ours = signer.as_ref().map(|signer| (signer.sign(&xml).expect(&xml), Vec::new()));

            for (signed, warnings) in [theirs].into_iter().chain(ours) {
                let about = format!("{kind}: {signed:?}");
                xmlsec(&check, &signed).expect(&about);
                let verified = verifier.verify(&signed).expect(&about);
                assert_eq!(
                    (verified.warnings, verified.report.into_alert()),
                    (warnings, xml.parse::<Alert>()),
                    "{about}"
                );
                let changed = signed.swap("Severe", "Minor");
                assert!(xmlsec(&check, &changed).is_err(), "{about}");
                assert_eq!(verifier.verify(&changed).unwrap_err().kind(), ErrorKind::Invalid, "{about}");
            }
        }
    }
}
