//! `encode`: the neural network's input, for the training script.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use juncture_detect::neural;
use juncture_transcript::spelling::Tokens;

use super::input::read_transcript;
use super::output::Force;

#[derive(clap::Args)]
pub struct Encode {
    #[arg(required = true)]
    transcripts: Vec<PathBuf>,
    /// The network's vocabulary, a piece a line; without it, the words are written in its spelling
    #[arg(long)]
    vocabulary: Option<PathBuf>,
    /// Spell and cut the words for a network of many languages
    #[arg(long)]
    multilingual: bool,
    #[arg(short, long)]
    output: PathBuf,
    #[command(flatten)]
    force: Force,
}

impl Encode {
    pub fn run(self) -> Result<()> {
        let bytes = match &self.vocabulary {
            Some(vocabulary) => self.network_input(vocabulary)?,
            None => self.token_lines()?.into_bytes(),
        };
        self.force.output(&self.output).write(&bytes)
    }

    fn network_input(&self, vocabulary_path: &Path) -> Result<Vec<u8>> {
        let vocabulary = std::fs::read_to_string(vocabulary_path)
            .with_context(|| vocabulary_path.display().to_string())?;
        let transcripts = self.transcripts.iter().map(|path| read_transcript(path));
        neural::export(transcripts, &vocabulary, self.multilingual)
    }

    /// The words in the network's spelling, one on each line.
    fn token_lines(&self) -> Result<String> {
        let mut lines = String::new();
        for path in &self.transcripts {
            let tokens = Tokens::new(&read_transcript(path)?);
            for speaker in 0..tokens.origins.len() {
                for spelling in neural::spellings(&tokens, speaker, self.multilingual) {
                    lines.push_str(spelling);
                    lines.push('\n');
                }
            }
        }
        Ok(lines)
    }
}
