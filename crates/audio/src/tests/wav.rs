//! The WAV headers that field recorders write, and that a crash leaves.

use super::sweep::Opened;

/// The format chunk of 16-bit mono samples at 8000 Hz.
const FORMAT: &[u8] = b"fmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x80\x3e\0\0\x02\0\x10\0";

/// Opens a header followed by 4000 copies of a sample that stands for 0.25, and gives the warnings.
fn warnings_of(header: &[&[u8]], sample: [u8; 2]) -> String {
    let opened = Opened::from_bytes(&[header.concat(), sample.repeat(4000)].concat()).unwrap();
    let mut samples = [0.0; 4000];
    opened.audio.read(None, 0, &mut samples).unwrap();
    assert_eq!(opened.audio.seconds(), 0.5);
    assert_eq!(samples, [0.25; 4000]);
    opened.warnings
}

#[test]
fn rf64_is_read() {
    let lengths = [8072u64, 8000, 4000].map(u64::to_le_bytes).concat();
    let start = b"RF64\xFF\xFF\xFF\xFFWAVEds64\x1C\0\0\0";
    let header: [&[u8]; 5] = [start, &lengths, &[0; 4], FORMAT, b"data\xFF\xFF\xFF\xFF"];
    assert_eq!(warnings_of(&header, [0, 0x20]), "");
}

#[test]
fn big_endian_wav_is_read() {
    let format = b"fmt \0\0\0\x10\0\x01\0\x01\0\0\x1f\x40\0\0\x3e\x80\0\x02\0\x10";
    let header: [&[u8]; 3] = [b"RIFX\0\0\x1f\x64WAVE", format, b"data\0\0\x1f\x40"];
    assert_eq!(warnings_of(&header, [0x20, 0]), "");
}

#[test]
fn a_wav_whose_recorder_crashed_is_read_to_its_end() {
    let header = [b"RIFF\0\0\0\0WAVE", FORMAT, b"data\0\0\0\0"];
    assert_eq!(
        warnings_of(&header, [0, 0x20]),
        "the header gives no length; using the 0.50 s that are there"
    );
}
