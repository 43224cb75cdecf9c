//! The layers of tags, in the order and with the names that the inspector lists.

use juncture_transcript::Layer;

pub const LAYERS: [(Layer, &str); 4] = [
    (Layer::Su, "SU end"),
    (Layer::Ip, "Edit IP"),
    (Layer::Edit, "Edit"),
    (Layer::Filler, "Filler"),
];
