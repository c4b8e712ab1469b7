//! Turns a JSON tree into a certificate. Every key is taken exactly once, and none may be left.

use std::str::FromStr;

use crate::error::quoted;
use crate::json::{self, Json};
use crate::{
    AksBound, Certificate, Claim, Congruence, CountingBound, Descent, Error, FORMAT, Family,
    GcdRecord, KummerOrder, Link, Order, OrderPower, PeriodsOrder, PrimePower, Proof, Root, Steps,
    Witness, limits,
};

impl Certificate {
    /// Parses one certificate strictly, and [validates](Self::validate) it. A byte-order mark at
    /// the start is ignored.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        Self::from_json_at_line(text, 1)
    }

    /// Like [`from_json`](Self::from_json), for a text that starts on this line of a file. An error
    /// that has a position then names the line of the file.
    pub fn from_json_at_line(text: &str, first_line: u64) -> Result<Self, Error> {
        limits::within(
            "the size of the text in bytes",
            text.len() as u64,
            limits::TEXT_BYTES,
        )?;
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let certificate = json::read(text, first_line)
            .and_then(|json| {
                Value {
                    place: String::new(),
                    json,
                }
                .object(certificate)
            })
            .map_err(|error| other_version(text).unwrap_or(error))?;
        certificate.validate()?;
        Ok(certificate)
    }
}

/// Another version may break any of our rules, so it is recognised by its `format` key alone.
fn other_version(text: &str) -> Option<Error> {
    #[derive(serde::Deserialize)]
    struct Header {
        format: String,
    }
    let Header { format } = serde_json::from_str(text).ok()?;
    let version = format.strip_prefix("aks-certificate/")?;
    // The derived parser would also take a list, and "1 " or "01" is a slip, not a version.
    let is_other = text.trim_start().starts_with('{')
        && version.starts_with(|first| matches!(first, '1'..='9'))
        && format.trim_end() != FORMAT;
    is_other.then(|| Error::Version(quoted(&format)))
}

fn certificate(keys: &mut Object) -> Result<Certificate, Error> {
    keys.take("format")?.one_of(&[(FORMAT, ())])?;
    let n = keys.take("n")?.parsed()?;
    let claims: [(_, Parser<Claim>); _] = [
        ("prime", |keys| proof(keys).map(Claim::Prime)),
        ("composite", |keys| {
            let witness = keys.take("witness")?.object(witness)?;
            Ok(Claim::Composite { witness })
        }),
    ];
    let claim = keys.take("verdict")?.one_of(&claims)?(keys)?;
    Ok(Certificate { n, claim })
}

fn witness(keys: &mut Object) -> Result<Witness, Error> {
    let kinds: [(_, Parser<Witness>); _] = [
        ("power", |keys| {
            let Root { root, exponent } = root(keys)?;
            Ok(Witness::Power { root, exponent })
        }),
        ("factor", |keys| {
            Ok(Witness::Factor {
                factor: keys.take("factor")?.parsed()?,
            })
        }),
        ("strong", |keys| {
            Ok(Witness::Strong {
                base: keys.take("base")?.parsed()?,
            })
        }),
        ("congruence", |keys| {
            let r = keys.take("r")?.natural()?;
            let f = keys.take("f")?.list(Value::integer)?;
            let Congruence { a, sha256 } = congruence(keys)?;
            Ok(Witness::Congruence { r, f, a, sha256 })
        }),
    ];
    keys.take("kind")?.one_of(&kinds)?(keys)
}

fn proof(keys: &mut Object) -> Result<Proof, Error> {
    let methods: [(_, Parser<Proof>); _] = [
        ("aks", |keys| steps(keys, order, aks_bound).map(Proof::Aks)),
        ("bernstein", |keys| {
            steps(keys, order, counting_bound).map(Proof::Bernstein)
        }),
        ("kummer", |keys| {
            steps(keys, kummer_order, counting_bound).map(Proof::Kummer)
        }),
        ("periods", |keys| {
            steps(keys, periods_order, counting_bound).map(Proof::Periods)
        }),
        ("descent", |keys| descent(keys).map(Proof::Descent)),
    ];
    keys.take("method")?.one_of(&methods)?(keys)
}

fn descent(keys: &mut Object) -> Result<Descent, Error> {
    let links = keys.take("links")?.list(|item| item.object(link))?;
    Descent::new(links, keys.take("last")?.object(certificate)?)
}

fn link(keys: &mut Object) -> Result<Link, Error> {
    let kinds: [(_, Parser<Link>); _] = [
        ("pocklington", |keys| {
            Ok(Link::Pocklington {
                q: keys.take("q")?.parsed()?,
                base: keys.take("base")?.parsed()?,
            })
        }),
        ("elliptic", |keys| {
            Ok(Link::Elliptic {
                q: keys.take("q")?.parsed()?,
                a: keys.take("a")?.parsed()?,
                b: keys.take("b")?.parsed()?,
                x: keys.take("x")?.parsed()?,
                y: keys.take("y")?.parsed()?,
            })
        }),
        ("lucas", |keys| {
            Ok(Link::Lucas {
                q: keys.take("q")?.parsed()?,
                factors: keys
                    .take("factors")?
                    .list(|item| item.object(prime_power))?,
                trace: keys.take("trace")?.parsed()?,
            })
        }),
    ];
    keys.take("kind")?.one_of(&kinds)?(keys)
}

fn prime_power(keys: &mut Object) -> Result<PrimePower, Error> {
    Ok(PrimePower {
        prime: keys.take("prime")?.natural()?,
        exponent: keys.take("exponent")?.natural()?,
    })
}

fn steps<O, B>(
    keys: &mut Object,
    order: Parser<O>,
    bound: Parser<B>,
) -> Result<Steps<O, B>, Error> {
    Ok(Steps {
        perfect_power: keys.take("perfect_power")?.list(|item| item.object(root))?,
        order: keys.take("order")?.object(order)?,
        gcd: keys.take("gcd")?.list(|item| item.object(gcd_record))?,
        bound: keys.take("bound")?.object(bound)?,
        congruences: keys
            .take("congruences")?
            .list(|item| item.object(congruence))?,
    })
}

fn root(keys: &mut Object) -> Result<Root, Error> {
    Ok(Root {
        exponent: keys.take("exponent")?.natural()?,
        root: keys.take("root")?.parsed()?,
    })
}

fn order(keys: &mut Object) -> Result<Order, Error> {
    Ok(Order {
        r: keys.take("r")?.natural()?,
        phi: keys.take("phi")?.natural()?,
        order: keys.take("order")?.natural()?,
        powers: keys.take("powers")?.list(|item| item.object(order_power))?,
    })
}

fn order_power(keys: &mut Object) -> Result<OrderPower, Error> {
    Ok(OrderPower {
        prime: keys.take("prime")?.natural()?,
        residue: keys.take("residue")?.natural()?,
    })
}

fn kummer_order(keys: &mut Object) -> Result<KummerOrder, Error> {
    Ok(KummerOrder {
        r: keys.take("r")?.natural()?,
        f: keys.take("f")?.list(Value::integer)?,
        primes: keys.take("primes")?.list(Value::natural)?,
        inverse: keys.take("inverse")?.list(Value::parsed)?,
    })
}

fn periods_order(keys: &mut Object) -> Result<PeriodsOrder, Error> {
    Ok(PeriodsOrder {
        f: keys.take("f")?.list(Value::parsed)?,
        inverse: keys.take("inverse")?.list(Value::parsed)?,
    })
}

fn gcd_record(keys: &mut Object) -> Result<GcdRecord, Error> {
    let families = [
        ("range", Family::Range),
        ("differences", Family::Differences),
        ("products", Family::Products),
        ("shifts", Family::Shifts),
        ("power_differences", Family::PowerDifferences),
    ];
    Ok(GcdRecord {
        of: keys.take("of")?.one_of(&families)?,
        count: keys.take("count")?.natural()?,
        product: keys.take("product")?.parsed()?,
        gcd: keys.take("gcd")?.parsed()?,
    })
}

fn aks_bound(keys: &mut Object) -> Result<AksBound, Error> {
    Ok(AksBound {
        log_squared: keys.take("log_squared")?.natural()?,
        count: keys.take("count")?.natural()?,
    })
}

fn counting_bound(keys: &mut Object) -> Result<CountingBound, Error> {
    Ok(CountingBound {
        count: keys.take("count")?.natural()?,
        c: keys.take("c")?.natural()?,
        k: keys.take("k")?.natural()?,
        exponent: keys.take("exponent")?.natural()?,
    })
}

fn congruence(keys: &mut Object) -> Result<Congruence, Error> {
    Ok(Congruence {
        a: keys.take("a")?.natural()?,
        sha256: keys.take("sha256")?.parsed()?,
    })
}

type Parser<T> = fn(&mut Object) -> Result<T, Error>;

/// The keys of an object that have not been taken yet.
struct Object {
    place: String,
    entries: Vec<(String, Json)>,
}

impl Object {
    fn take(&mut self, key: &str) -> Result<Value, Error> {
        let Some(index) = self.entries.iter().position(|(name, _)| name == key) else {
            return Err(Error::encoding(
                &self.place,
                format!("the key \"{key}\" is missing"),
            ));
        };
        let dot = if self.place.is_empty() { "" } else { "." };
        Ok(Value {
            place: format!("{}{dot}{key}", self.place),
            json: self.entries.remove(index).1,
        })
    }
}

/// A value, and the path to it for error messages.
struct Value {
    place: String,
    json: Json,
}

impl Value {
    fn mismatch(&self, expected: &str) -> Error {
        let found = match &self.json {
            Json::Integer(value) => format!("the number {value}"),
            Json::Text(text) => format!("the string {}", quoted(text)),
            Json::List(_) => "a list".to_owned(),
            Json::Object(_) => "an object".to_owned(),
            Json::Other(description) => (*description).to_owned(),
        };
        Error::encoding(&self.place, format!("expected {expected}, found {found}"))
    }

    fn integer(self) -> Result<i64, Error> {
        match self.json {
            Json::Integer(value) => Ok(value),
            _ => Err(self.mismatch("an integer")),
        }
    }

    fn natural(self) -> Result<u64, Error> {
        match self.json {
            Json::Integer(value @ 0..) => Ok(value.unsigned_abs()),
            _ => Err(self.mismatch("an integer that is not negative")),
        }
    }

    fn parsed<T: FromStr<Err = Error>>(self) -> Result<T, Error> {
        let Json::Text(text) = &self.json else {
            return Err(self.mismatch("a string"));
        };
        T::from_str(text).map_err(|error| error.at(&self.place))
    }

    fn one_of<T: Copy>(self, choices: &[(&str, T)]) -> Result<T, Error> {
        if let Json::Text(text) = &self.json
            && let Some((_, choice)) = choices.iter().find(|(name, _)| name == text)
        {
            return Ok(*choice);
        }
        let names: Vec<_> = choices.iter().map(|(name, _)| quoted(name)).collect();
        Err(self.mismatch(&names.join(" or ")))
    }

    fn list<T>(self, parse: impl Fn(Value) -> Result<T, Error>) -> Result<Vec<T>, Error> {
        let Json::List(items) = self.json else {
            return Err(self.mismatch("a list"));
        };
        let item = |(i, json)| {
            parse(Value {
                place: format!("{}[{i}]", self.place),
                json,
            })
        };
        items.into_iter().enumerate().map(item).collect()
    }

    fn object<T>(self, parse: Parser<T>) -> Result<T, Error> {
        let Json::Object(entries) = self.json else {
            return Err(self.mismatch("an object"));
        };
        let mut keys = Object {
            place: self.place,
            entries,
        };
        let parsed = parse(&mut keys)?;
        match keys.entries.first() {
            Some((key, _)) => Err(Error::encoding(
                &keys.place,
                format!("the key {} is unknown", quoted(key)),
            )),
            None => Ok(parsed),
        }
    }
}
