use std::sync::{Mutex, PoisonError};
use std::time::{Instant, UNIX_EPOCH};

use bot::kit::Bot;

use super::signing::{equal, sign};

const MAX_SKEW_SECONDS: u64 = 30;

pub type Headers = Vec<(String, String)>;

pub struct Response {
    pub status: u16,
    pub headers: Vec<(&'static str, String)>,
    pub body: String,
}

/// Answers `GET …/health` and `POST …/turn`, from a server or a cloud function.
pub struct Endpoint {
    bot: Mutex<Bot>,
    secrets: Vec<String>,
}

impl Endpoint {
    pub fn new(bot: Bot, secrets: Vec<String>) -> Endpoint {
        Endpoint { bot: Mutex::new(bot), secrets }
    }

    pub fn handle(&self, method: &str, url: &str, headers: &Headers, body: &[u8]) -> Response {
        let path = url.split('?').next().unwrap_or_default().trim_end_matches('/');
        match method {
            "GET" if path.ends_with("/health") => text(200, "ok"),
            "POST" if path.ends_with("/turn") => {
                self.turn(headers, body).unwrap_or_else(|(status, reason)| refuse(status, &reason))
            }
            _ => text(404, "this bot answers GET /health and POST /turn"),
        }
    }

    fn turn(&self, headers: &Headers, body: &[u8]) -> Result<Response, (u16, String)> {
        let [id, turn, timestamp, bot_id, signature] = ["match-id", "turn", "timestamp", "bot-id", "signature"]
            .map(|name| header(headers, &format!("x-acb-{name}")));
        let secret = self.secrets.iter().find(|secret| equal(signature, &sign(secret, body, &[id, turn, timestamp])));
        let secret = secret.ok_or((401, "wrong signature: the caller and this bot have different secrets".into()))?;
        if now().abs_diff(timestamp.parse().unwrap_or(0)) > MAX_SKEW_SECONDS {
            return Err((401, "the timestamp is more than 30 s from this bot's clock".into()));
        }
        let started = Instant::now();
        let reply = super::play(&mut self.bot.lock().unwrap_or_else(PoisonError::into_inner), bot_id, body)?;
        eprintln!("match={id} turn={turn} ms={:.1} moves={}", started.elapsed().as_secs_f64() * 1000.0, reply.moves);
        let signature = sign(secret, reply.body.as_bytes(), &[id, turn]);
        let headers = vec![("Content-Type", "application/json".into()), ("X-ACB-Signature", signature)];
        Ok(Response { status: 200, headers, body: reply.body })
    }
}

/// A header's value, whatever the letter case of its name, or "".
pub fn header<'a>(headers: &'a Headers, name: &str) -> &'a str {
    headers.iter().find(|header| header.0.eq_ignore_ascii_case(name)).map_or("", |header| &header.1)
}

pub fn now() -> u64 {
    UNIX_EPOCH.elapsed().unwrap_or_default().as_secs()
}

pub fn refuse(status: u16, reason: &str) -> Response {
    eprintln!("status={status} {reason}");
    text(status, reason)
}

fn text(status: u16, line: &str) -> Response {
    Response { status, headers: vec![("Content-Type", "text/plain; charset=utf-8".into())], body: format!("{line}\n") }
}
