//! What reading and writing ELAN's files share.

use roxmltree::Node;

use super::clock::number;
use super::xml::elements;

/// ELAN has no points, so a point is written as a millisecond on a tier whose type's name ends so.
pub const POINT_TYPE: &str = "point";

/// The links to sound and video, the sound first.
pub fn media_links<'a, 'input>(root: Node<'a, 'input>) -> Vec<Node<'a, 'input>> {
    let mut links: Vec<Node> = elements(root, "MEDIA_DESCRIPTOR").collect();
    links.sort_by_key(|link| {
        !link
            .attribute("MIME_TYPE")
            .is_some_and(|kind| kind.starts_with("audio"))
    });
    links
}

/// Annotations count from so many milliseconds into the sound.
pub fn time_origin(root: Node) -> f64 {
    let links = media_links(root);
    let origin = links.first().and_then(|link| link.attribute("TIME_ORIGIN"));
    origin.and_then(number).unwrap_or(0.0)
}
