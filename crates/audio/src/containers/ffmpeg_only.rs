//! The containers that are recognized here and read by ffmpeg.

/// The first bytes of each container, and its name.
const SIGNATURES: [(&[u8], &str); 17] = [
    (b"\x30\x26\xB2\x75\x8E\x66\xCF\x11", "WMA or WMV"),
    (b"#!AMR", "AMR"),
    (b".snd\0", "Sun AU"),
    (b"riff\x2E\x91\xCF\x11", "Wave64"),
    (b"wvpk", "WavPack"),
    (b"MAC \x96\x0F", "Monkey's Audio"),
    (b"TTA1\x01\0", "True Audio"),
    (b"\x0B\x77", "AC-3"),
    (b"\x7F\xFE\x80\x01", "DTS"),
    (b"\x02dss", "DSS"),
    (b"\x03dss", "DSS"),
    (b"Creative Voice File\x1A", "VOC"),
    (b".RMF\0", "RealMedia"),
    (b".ra\xFD", "RealAudio"),
    (b"FLV\x01", "Flash video"),
    (b"\0\0\x01\xBA", "MPEG video"),
    (b"\x06\x0E\x2B\x34", "MXF"),
];

pub fn name(head: &[u8]) -> Option<&'static str> {
    for (signature, name) in SIGNATURES {
        if head.starts_with(signature) {
            return Some(name);
        }
    }
    if head.starts_with(b"RIFF") && head.get(8..12) == Some(b"AVI ") {
        return Some("AVI");
    }
    // Camcorders put four bytes of time before each packet.
    if is_transport_stream(head, 0, 188) || is_transport_stream(head, 4, 192) {
        return Some("MPEG transport streams");
    }
    None
}

/// Each packet starts with a "G". Lines of text might too, but those hold no zeros.
fn is_transport_stream(head: &[u8], first: usize, packet_bytes: usize) -> bool {
    let starts_packet = |packet: usize| head.get(first + packet * packet_bytes) == Some(&b'G');
    (0..8).all(starts_packet) && head.contains(&0)
}
