//! Downloads through a proxy. One mock on this machine plays both the proxy and the server behind it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};

use crate::harness::*;

/// The lines of an HTTP request.
fn request(stream: &TcpStream) -> Vec<String> {
    let lines = BufReader::new(stream).lines().map(Result::unwrap);
    lines.take_while(|line| !line.is_empty()).collect()
}

fn open_http_tunnel(mut stream: &TcpStream) {
    assert!(request(stream)[0].starts_with("CONNECT localhost:"));
    stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
}

/// The exchange of RFC 1928, without a password.
fn open_socks_tunnel(mut stream: &TcpStream) {
    let mut greeting = [0; 3];
    stream.read_exact(&mut greeting).unwrap();
    assert_eq!(greeting, [5, 1, 0]);
    stream.write_all(&[5, 0]).unwrap();
    let mut connect = [0; 16];
    stream.read_exact(&mut connect).unwrap();
    assert!(connect.starts_with(b"\x05\x01\x00\x03\x09localhost"));
    stream.write_all(&[5, 0, 0, 1, 0, 0, 0, 0, 0, 0]).unwrap();
}

fn asks_through(variable: &str, scheme: &str, open_tunnel: fn(&TcpStream)) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    std::thread::spawn(move || {
        for stream in listener.incoming() {
            let mut stream = stream.unwrap();
            open_tunnel(&stream);
            assert!(request(&stream)[0].starts_with("GET /openai/whisper-base/"));
            let reply = "HTTP/1.1 410 Gone\r\nContent-Length: 0\r\nConnection: close\r\n\r\n";
            stream.write_all(reply.as_bytes()).unwrap();
        }
    });

    let folder = Folder::new();
    folder.write("a.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    let mut command = folder.command("transcribe a.ogg --language en --download --models none");
    for (name, _) in std::env::vars_os() {
        if name.to_string_lossy().to_lowercase().ends_with("_proxy") {
            command.env_remove(name);
        }
    }
    command
        .env("HF_HUB_CACHE", folder.join("none"))
        .env(
            "HF_ENDPOINT",
            format!("http://localhost:{}", address.port()),
        )
        .env(variable, format!("{scheme}://{address}"));
    assert_contains(&stderr(&command.output().unwrap()), "410 Gone");
}

#[test]
fn a_download_goes_through_an_http_proxy() {
    asks_through("HTTPS_PROXY", "http", open_http_tunnel);
}

#[test]
fn a_download_goes_through_a_socks_proxy() {
    asks_through("ALL_PROXY", "socks5h", open_socks_tunnel);
}
