//! The town as an OpenStreetMap extract.

mod buildings;
mod canvas;
mod grid;
mod land;
mod places;
mod plan;
mod roads;

pub fn osm_pbf() -> Vec<u8> {
    let (mut canvas, grid) = (canvas::Canvas::default(), grid::lay_out());
    land::draw(&mut canvas);
    roads::draw(&mut canvas, &grid);
    buildings::draw(&mut canvas, &grid);
    places::draw(&mut canvas);
    canvas.finish()
}
