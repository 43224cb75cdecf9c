//! A filled area between two curves.

use eframe::egui::{Color32, Mesh, Pos2};

/// Adds a lower and an upper point to the strip, and two triangles that join them to the last pair.
pub fn extend_strip(mesh: &mut Mesh, foot_and_head: [Pos2; 2], colour: Color32) {
    let foot = mesh.vertices.len() as u32;
    for point in foot_and_head {
        mesh.colored_vertex(point, colour);
    }
    if let Some(last_foot) = foot.checked_sub(2) {
        mesh.add_triangle(last_foot, last_foot + 1, foot);
        mesh.add_triangle(last_foot + 1, foot, foot + 1);
    }
}
