//! Whisper goes on in the style of its prompt, and would otherwise tidy the speech.

use juncture_transcript::Language;

/// For each language, some talk with its filled pauses and repeats.
const HESITANT: [(&str, &str); 24] = [
    (
        "en",
        " Um, so, uh, I, I was, I mean, we were, um, like, you know, going to the, the, uh, the place. Mm-hmm. Uh, yeah.",
    ),
    (
        "ar",
        " امم، يعني، أنا، أنا كنت، اه، كنا رايحين إلى، إلى المكان. امم، نعم.",
    ),
    (
        "ca",
        " Eh, doncs, jo, jo era, eh, vull dir, anàvem al, al lloc. Ehm, sí.",
    ),
    (
        "cs",
        " Ehm, no, já, já jsem, eee, teda, my jsme šli na, na to místo. Ehm, jo.",
    ),
    (
        "da",
        " Øh, altså, jeg, jeg var, øhm, vi var på vej til, til det sted. Øh, ja.",
    ),
    (
        "de",
        " Ähm, also, äh, ich, ich war, ich meine, wir wollten, ähm, zu dem, dem Ort da. Mhm. Äh, ja.",
    ),
    (
        "el",
        " Εε, λοιπόν, εγώ, εγώ ήμουν, εμ, δηλαδή πηγαίναμε στο, στο μέρος. Εε, ναι.",
    ),
    (
        "es",
        " Eh, pues, yo, yo estaba, em, o sea, íbamos al, al sitio. Ajá. Eh, sí.",
    ),
    (
        "fi",
        " Öö, siis, mä, mä olin, öö, tai me oltiin menossa sinne, sinne paikkaan. Öö, joo.",
    ),
    (
        "fr",
        " Euh, alors, euh, je, j'étais, enfin, on allait, euh, à la, à la gare. Hum. Euh, oui.",
    ),
    (
        "he",
        " אה, אז, אני, אני הייתי, אממ, כלומר, הלכנו אל, אל המקום. אה, כן.",
    ),
    (
        "hu",
        " Ööö, hát, én, én voltam, öö, vagyis mentünk a, a helyre. Öö, igen.",
    ),
    (
        "it",
        " Ehm, allora, io, io ero, eh, cioè, stavamo andando al, al posto. Ehm, sì.",
    ),
    (
        "ja",
        "えーと、あのー、私、私は、えー、その、その場所に行くところでした。うーん、はい。",
    ),
    (
        "ko",
        " 어, 그러니까, 제가, 제가, 음, 그, 그 장소에 가고 있었어요. 어, 네.",
    ),
    (
        "nl",
        " Eh, nou, ik, ik was, ehm, ik bedoel, we gingen naar de, de plek. Eh, ja.",
    ),
    (
        "no",
        " Eh, altså, jeg, jeg var, ehm, vi skulle til, til det stedet. Eh, ja.",
    ),
    (
        "pl",
        " Yyy, no więc, ja, ja byłem, eee, to znaczy, szliśmy do, do tego miejsca. Yyy, tak.",
    ),
    (
        "pt",
        " Hã, então, eu, eu estava, ahn, quer dizer, íamos para o, o lugar. Hum. Hã, sim.",
    ),
    (
        "ru",
        " Э-э, ну, я, я был, эм, то есть мы шли в, в это место. Угу. Э-э, да.",
    ),
    (
        "sl",
        " Eee, torej, jaz, jaz sem, eem, mislim, šli smo na, na tisti kraj. Eee, ja.",
    ),
    (
        "sv",
        " Eh, alltså, jag, jag var, öh, vi skulle till, till det stället. Ehm, ja.",
    ),
    (
        "tr",
        " Eee, yani, ben, ben şey, ııı, biz o, o yere gidiyorduk. Eee, evet.",
    ),
    (
        "zh",
        "嗯，那个，我，我是，呃，我们要去那，那个地方。嗯，对。",
    ),
];

/// A prompt in another language would make the model translate, so a language that has none gets an empty one.
pub fn hesitant(language: Language) -> &'static str {
    let own = HESITANT.iter().find(|(code, _)| *code == language.code());
    own.map_or("", |(_, prompt)| prompt)
}

#[cfg(test)]
mod tests {
    use juncture_transcript::spelling::cut_unspaced;

    use super::*;

    #[test]
    fn each_prompt_begins_with_a_filled_pause_of_its_language() {
        for (code, prompt) in HESITANT {
            let first = cut_unspaced(prompt.split_whitespace().next().unwrap())[0];
            assert!(Language::named(code).unwrap().hesitates(first), "{first}");
        }
        assert_eq!(crate::networks::vocabulary::languages().count(), 100);
    }
}
