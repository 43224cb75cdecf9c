//! Markdown, web pages, and what stands above the first turn.

use super::*;

#[track_caller]
fn reads(name: &str, text: &str, expected: &str) -> Document {
    let document = open(name, text).unwrap();
    assert_eq!(unparse(&document.transcript), expected, "{text}");
    document
}

#[test]
fn markdowns_syntax_is_no_speech() {
    for text in [
        "---\ntitle: Tea\n---\n# Tea\n\n**Ann:** How *so*?\n\n__Bo__: [Fine](a.md) ![me](b.png)\n",
        "### Ann\nHow\n### Bo\n[laughs]\n### Ann\nso?\n### Bo\n`Fine`\n",
        "- Ann: How so\\?\n- Bo: Fine ([mood](codes.md))\n",
        "| Speaker | Text |\n|---|---|\n| Ann | How so? |\n| Bo | **Fine** |\n",
        "[SPEAKER_00]: How\n\n[SPEAKER_01]: Fine\n\n[SPEAKER_00]: so?\n",
        "Ann: How so?\nBo: Fine\n---\n",
    ] {
        reads("a.md", text, "How so? | Fine");
    }
}

#[test]
fn a_note_about_markdown_names_the_line_of_the_file() {
    let document = reads("a.md", "Ann: so\n\n\n\n## Later\nBo: yes\n", "so | yes");
    assert_note(&document, NoteKind::LeftOut, "line 5");
}

#[test]
fn a_web_page_is_read_without_its_frame() {
    let page = |body: &str| {
        let head = "<title>Tea</title><script>if (a < b) go()</script>";
        format!(
            "<!doctype html><html><head>{head}</head><body><nav><a href='/'>Home</a></nav>{body}</body></html>"
        )
    };
    for body in [
        "<h1>Tea</h1><p><b>Ann:</b> How\n so&#63;<p>Bo: Fine",
        "<dl><dt>Ann:<dd>How so?<dt>Bo:<dd>Fine</dl>",
        "<table><tr><th>Speaker<th>Text<tr><td>Ann<td><p>How</p><p>so?</p><tr><td>Bo<td>Fine</table>",
    ] {
        let document = reads("a.htm", &page(body), "How so? | Fine");
        assert_note(&document, NoteKind::LeftOut, "Home");
    }
}

#[test]
fn a_cover_or_a_list_of_people_is_no_turn() {
    let talk = "Q: How so?\nA: Fine.\nQ: Oh?\nA: Yes.\n";
    for cover in [
        "Q: Nell Arden\nA: Osric Vane (OV), retired\n",
        "Tape 3\nInterview date: 3 May\nRecorded at: the net loft\nWestmere\nAlso there: his wife\n",
        "- Q: the researcher\n- A: a gardener\n",
    ] {
        let document = reads(
            "a.txt",
            &format!("{cover}\n{talk}"),
            "How so? Oh? | Fine. Yes.",
        );
        assert_eq!(names(&document), ["Q", "A"]);
    }
}

#[test]
fn someone_who_speaks_only_at_the_start_is_a_speaker() {
    let talk = "Q: How so?\nA: Fine.\nQ: Oh?\nA: Yes.\n";
    for (first, speakers) in [
        ("Host: Welcome back.\nGuest: Thank you.\n", 4),
        ("Q: Good Morning\nA: Good Morning\n", 2),
    ] {
        let document = open("a.txt", format!("{first}{talk}")).unwrap();
        assert_eq!(document.transcript.word_count(), 9);
        assert_eq!(names(&document).len(), speakers);
    }
}
