//! A minimal HTTP/1.1 server.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::time::Duration;
use std::{env, thread};

use bot::kit::MAX_REQUEST_BYTES;

use super::endpoint::{header, refuse, Endpoint, Headers, Response};
use super::failure;

const MAX_LINE_BYTES: u64 = 16 << 10;
const MAX_HEADERS: usize = 100;
const IDLE: Duration = Duration::from_secs(120);

/// Serves a bot on `$ACB_HOST` and `$PORT`. In dev mode the default host is loopback.
pub fn listen(endpoint: &Endpoint, dev: bool) -> io::Result<()> {
    let setting = |name, usual: &str| env::var(name).ok().filter(|v| !v.is_empty()).unwrap_or_else(|| usual.into());
    let host = setting("ACB_HOST", if dev { "127.0.0.1" } else { "0.0.0.0" });
    let address = format!("{host}:{}", setting("PORT", "8080"));
    let listener = TcpListener::bind(&address)
        .map_err(|error| failure(format!("cannot listen on {address}: {error}; set PORT to a free port")))?;
    eprintln!("listening on http://{}", listener.local_addr()?);
    thread::scope(|scope| {
        for stream in listener.incoming().flatten() {
            // A connection that breaks, or for which there is no thread, is dropped.
            let _ = thread::Builder::new().spawn_scoped(scope, move || serve_connection(endpoint, &stream));
        }
    });
    Ok(())
}

fn serve_connection(endpoint: &Endpoint, stream: &TcpStream) -> io::Result<()> {
    stream.set_read_timeout(Some(IDLE))?;
    stream.set_write_timeout(Some(IDLE))?;
    let mut reader = BufReader::new(stream);
    loop {
        let (start, headers) = read_head(&mut reader)?;
        let body = match read_body(&mut reader, &headers, MAX_REQUEST_BYTES) {
            Ok(body) => body,
            Err(_) => return write(stream, refuse(413, "the request is truncated, or over 4 MiB")),
        };
        let mut words = start.split(' ');
        let (method, url) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
        write(stream, endpoint.handle(method, url, &headers, &body))?;
        if words.next() != Some("HTTP/1.1") || header(&headers, "connection").eq_ignore_ascii_case("close") {
            return Ok(());
        }
    }
}

fn write(mut stream: &TcpStream, response: Response) -> io::Result<()> {
    let mut head = format!("HTTP/1.1 {} \r\nContent-Length: {}\r\n", response.status, response.body.len());
    for (name, value) in response.headers {
        head += &format!("{name}: {value}\r\n");
    }
    stream.write_all((head + "\r\n" + &response.body).as_bytes())
}

/// Reads the first line and the headers of a request or a response.
pub fn read_head(reader: &mut impl BufRead) -> io::Result<(String, Headers)> {
    let (start, mut headers) = (read_line(reader)?, Headers::new());
    while let Some((name, value)) = read_line(reader)?.split_once(':') {
        if headers.len() == MAX_HEADERS {
            return Err(failure("too many headers"));
        }
        headers.push((name.to_owned(), value.trim().to_owned()));
    }
    Ok((start, headers))
}

pub fn read_body(reader: &mut impl BufRead, headers: &Headers, limit: usize) -> io::Result<Vec<u8>> {
    let chunked = header(headers, "transfer-encoding").eq_ignore_ascii_case("chunked");
    let mut body = Vec::new();
    loop {
        let size = match header(headers, "content-length") {
            _ if chunked => usize::from_str_radix(&read_line(reader)?, 16),
            "" => Ok(0),
            length => length.parse(),
        };
        let start = body.len();
        let size = size.ok().filter(|&size| size <= limit - start).ok_or_else(|| failure("the body is too long"))?;
        body.resize(start + size, 0);
        reader.read_exact(&mut body[start..])?;
        if chunked {
            read_line(reader)?;
        }
        if !chunked || size == 0 {
            return Ok(body);
        }
    }
}

fn read_line(reader: &mut impl BufRead) -> io::Result<String> {
    let mut line = Vec::new();
    reader.take(MAX_LINE_BYTES).read_until(b'\n', &mut line)?;
    if line.last() != Some(&b'\n') {
        return Err(failure("a line is truncated, or too long"));
    }
    Ok(String::from_utf8_lossy(&line).trim_end().to_owned())
}
