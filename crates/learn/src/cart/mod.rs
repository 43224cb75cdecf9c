//! Classification trees with missing values, pruned by cross-validated cost-complexity.

mod cut;
mod data;
mod grow;
mod prune;
mod tree;

pub use data::{Column, Data, MISSING};
pub use tree::{Question, Threshold, Tree};

#[cfg(test)]
mod tests {
    use super::*;

    const ROWS: usize = 8000;

    struct Example {
        number: f32,
        category: f32,
        noise: f32,
    }

    fn planted_rule(example: &Example) -> bool {
        (example.number > 6.0 || example.number.is_nan())
            && [1.0, 4.0, 6.0].contains(&example.category)
    }

    #[test]
    fn a_planted_rule_is_found_and_noise_is_pruned() {
        let mut random = fastrand::Rng::with_seed(4);
        let mut examples = Vec::new();
        for row in 0..ROWS {
            let number = if row.is_multiple_of(9) {
                f32::NAN
            } else {
                random.u8(0..10).into()
            };
            examples.push(Example {
                number,
                category: random.u8(0..8).into(),
                noise: random.f32(),
            });
        }

        let columns = [
            Column::number(examples.iter().map(|example| example.number)),
            Column::Category,
            Column::number(examples.iter().map(|example| example.noise)),
        ];
        let mut bins = Vec::new();
        let mut classes = Vec::new();
        for example in &examples {
            bins.push(columns[0].bin(example.number));
            bins.push(columns[1].bin(example.category));
            bins.push(columns[2].bin(example.noise));
            let mislabelled = random.f32() < 0.1;
            classes.push(u8::from(planted_rule(example) != mislabelled));
        }
        let data = Data {
            columns: &columns,
            bins: &bins,
            classes: &classes,
        };

        let fold_of: Vec<u8> = (0..ROWS).map(|row| (row % 5) as u8).collect();
        let (tree, _) = Tree::train::<2>(&data, &fold_of, 5);
        assert_eq!(tree.leaves(), 3);
        for (row, example) in examples.iter().enumerate() {
            let [_, p] = tree.probabilities(data.row(row));
            assert_eq!(p > 0.5, planted_rule(example));
        }

        // A missing category is weighed as the eight categories are, three of which fit the rule.
        let [_, p] = tree.probabilities(&[columns[0].bin(9.0), MISSING, 0]);
        let expected = (0.9 * 3.0 + 0.1 * 5.0) / 8.0;
        assert!((p - expected).abs() < 0.05, "{p}");
    }
}
