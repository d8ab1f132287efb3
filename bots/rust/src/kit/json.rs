//! A minimal JSON reader, and quoting of strings.

const MAX_DEPTH: usize = 64;

#[derive(Debug, PartialEq)]
pub enum Json {
    Null,
    Bool(bool),
    Number(f64),
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    pub fn parse(bytes: &[u8]) -> Result<Json, String> {
        let text = std::str::from_utf8(bytes).map_err(|error| error.to_string())?;
        let mut reader = Reader(text.trim_start_matches('\u{feff}'));
        match reader.value(0) {
            Some(value) if reader.0.trim().is_empty() => Ok(value),
            _ => Err(format!("bad JSON at byte {}", text.len() - reader.0.len())),
        }
    }

    /// An object's field, or `Null`.
    pub fn get(&self, key: &str) -> &Json {
        self.fields().iter().find(|field| field.0 == key).map_or(&Json::Null, |field| &field.1)
    }

    pub fn fields(&self) -> &[(String, Json)] {
        match self {
            Json::Object(fields) => fields,
            _ => &[],
        }
    }

    pub fn text(&self) -> &str {
        match self {
            Json::Text(text) => text,
            _ => "",
        }
    }
}

/// Writes text as a JSON string.
pub fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | '\0'..='\x1f' => quoted += &format!("\\u{:04x}", c as u32),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn skip(&mut self, token: &str) -> Option<()> {
        self.0 = self.0.trim_start().strip_prefix(token)?;
        Some(())
    }

    fn value(&mut self, depth: usize) -> Option<Json> {
        self.0 = self.0.trim_start();
        match self.0.bytes().next().filter(|_| depth < MAX_DEPTH)? {
            b'n' => self.skip("null").map(|()| Json::Null),
            b't' => self.skip("true").map(|()| Json::Bool(true)),
            b'f' => self.skip("false").map(|()| Json::Bool(false)),
            b'"' => self.string().map(Json::Text),
            b'[' => self.items("[", "]", |reader| reader.value(depth + 1)).map(Json::List),
            b'{' => self.items("{", "}", |reader| reader.field(depth + 1)).map(Json::Object),
            _ => {
                let rest = self.0.trim_start_matches(|c| matches!(c, '0'..='9' | '+' | '-' | '.' | 'e' | 'E'));
                let number = self.0[..self.0.len() - rest.len()].parse().ok()?;
                self.0 = rest;
                Some(Json::Number(number))
            }
        }
    }

    fn field(&mut self, depth: usize) -> Option<(String, Json)> {
        let key = self.string()?;
        self.skip(":")?;
        Some((key, self.value(depth)?))
    }

    fn items<T>(&mut self, open: &str, close: &str, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        self.skip(open)?;
        while self.skip(close).is_none() {
            if !items.is_empty() {
                self.skip(",")?;
            }
            items.push(item(self)?);
        }
        Some(items)
    }

    fn string(&mut self) -> Option<String> {
        self.skip("\"")?;
        // UTF-16, as an escaped character may be half of a pair.
        let (mut units, mut chars) = (Vec::new(), self.0.chars());
        loop {
            match chars.next()? {
                '"' => break,
                '\\' => units.push(match chars.next()? {
                    'u' => u16::from_str_radix(&chars.by_ref().take(4).collect::<String>(), 16).ok()?,
                    c => b"\"\\/\x08\x0c\n\r\t"["\"\\/bfnrt".find(c)?].into(),
                }),
                c => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
            }
        }
        self.0 = chars.as_str();
        Some(String::from_utf16_lossy(&units))
    }
}
