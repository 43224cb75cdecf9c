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
        assert!(document.report.unkept.labels.is_empty());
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

#[test]
fn a_part_of_a_web_page_is_read_like_a_whole_one() {
    reads(
        "a.txt",
        "<p>Ann: How so?</p>\n<p>Bo: Fine</p>",
        "How so? | Fine",
    );
    reads(
        "a.html",
        "<cite>Ann:</cite><p>How so?</p><cite>Bo:</cite><p>Fine</p>",
        "How so? | Fine",
    );
}

#[test]
fn a_name_in_a_heading_or_in_square_brackets_is_a_speaker_even_once() {
    for text in [
        "# Tea Talk\n### Ann:\nso\n### Bo:\noh\n### Ann:\nwe\n### Cy Fox:\nyes\n### Bo:\nno\n",
        "[Ann] so\n[Bo] oh\n[Ann] we\n[Cy Fox] yes\n[Bo] no\n",
    ] {
        assert_eq!(
            names(&reads("a.md", text, "so we | oh no | yes")),
            ["Ann", "Bo", "Cy Fox"]
        );
    }
    reads("a.txt", "[id1] so\n[id2] oh\n[id1] we\n", "so we | oh");
    let anonymous = open(
        "a.txt",
        "Ann: so\n[Name] left\nBo: oh\n[Name] did\nAnn: yes\n",
    )
    .unwrap();
    assert_eq!(names(&anonymous), ["Ann", "Bo"]);
}

#[test]
fn talk_above_the_first_name_is_no_title() {
    reads(
        "a.txt",
        "Tape 3\n… and then we left.\nAnn: so\nBo: oh\n",
        "and then we left. | so | oh",
    );
}

#[test]
fn the_turns_of_an_untagged_text_stay_in_their_order() {
    let transcript = open("a.txt", "Ann: So we left.\nBo: Oh.\nAnn: Yes.\n")
        .unwrap()
        .transcript;
    let speakers: Vec<usize> = transcript.units().iter().map(|unit| unit.speaker).collect();
    assert_eq!(speakers, [0, 1, 0]);
}
