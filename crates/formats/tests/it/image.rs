//! Reads a picture back from its SVG, as a viewer would see it.

use petrisynth_formats::{Drawable, write_svg};
use petrisynth_net::Control;
use roxmltree::Node as Element;

type Point = (f64, f64);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rectangle {
    centre: Point,
    half: Point,
    corner: f64,
}

impl Rectangle {
    fn of(element: Element<'_, '_>) -> Self {
        let [x, y, width, height, corner] =
            ["x", "y", "width", "height", "rx"].map(|name| number(element, name));
        Self {
            centre: (x + width / 2.0, y + height / 2.0),
            half: (width / 2.0, height / 2.0),
            corner,
        }
    }

    /// How far a point is outside the border. It is negative inside.
    fn distance(self, (x, y): Point) -> f64 {
        let x = (x - self.centre.0).abs() - self.half.0 + self.corner;
        let y = (y - self.centre.1).abs() - self.half.1 + self.corner;
        x.max(0.0).hypot(y.max(0.0)) + x.max(y).min(0.0) - self.corner
    }

    fn overlaps(self, other: Self) -> bool {
        (self.centre.0 - other.centre.0).abs() < self.half.0 + other.half.0
            && (self.centre.1 - other.centre.1).abs() < self.half.1 + other.half.1
    }
}

pub(crate) struct Node {
    outline: Rectangle,
    pub(crate) grey: bool,
    pub(crate) double: bool,
    pub(crate) dashed: bool,
    pub(crate) dots: usize,
    pub(crate) texts: Vec<String>,
}

pub(crate) struct Arrow {
    /// Points along the curve, from its start.
    pub(crate) line: Vec<Point>,
    pub(crate) tips: Vec<Point>,
    pub(crate) thickness: f64,
}

pub(crate) struct Image {
    pub(crate) width: f64,
    pub(crate) height: f64,
    origin: Point,
    pub(crate) nodes: Vec<Node>,
    /// Those between two different nodes.
    pub(crate) arrows: Vec<Arrow>,
    labels: Vec<Rectangle>,
    /// The title, the legend and the labels of edges.
    pub(crate) loose_texts: Vec<String>,
}

fn number(element: Element<'_, '_>, name: &str) -> f64 {
    element.attribute(name).unwrap().parse().unwrap()
}

fn points(text: &str) -> Vec<Point> {
    let numbers = text.split(|c: char| !c.is_ascii_digit() && !"-.".contains(c));
    let numbers: Vec<f64> = numbers.filter_map(|number| number.parse().ok()).collect();
    numbers.chunks(2).map(|pair| (pair[0], pair[1])).collect()
}

fn children<'a, 'b>(parent: Element<'a, 'b>, name: &str) -> Vec<Element<'a, 'b>> {
    parent.children().filter(|c| c.has_tag_name(name)).collect()
}

fn texts(parent: Element<'_, '_>) -> Vec<String> {
    let text = |element: Element<'_, '_>| element.text().unwrap_or_default().to_owned();
    children(parent, "text").into_iter().map(text).collect()
}

fn node(group: Element<'_, '_>) -> Node {
    let borders = children(group, "rect");
    Node {
        outline: Rectangle::of(borders[0]),
        grey: borders[0].attribute("fill") != Some("#ffffff"),
        double: borders.len() == 2,
        dashed: borders[0].has_attribute("stroke-dasharray"),
        dots: children(group, "circle").len(),
        texts: texts(group),
    }
}

/// An arrow from its two paths: the line, and the heads.
fn arrow(paths: &[Element<'_, '_>]) -> Arrow {
    let [curve, heads] = [0, 1].map(|index| points(paths[index].attribute("d").unwrap()));
    let at = |piece: &[Point], t: f64| {
        let u = 1.0 - t;
        let weights = [u * u * u, 3.0 * u * u * t, 3.0 * u * t * t, t * t * t];
        (piece.iter().zip(weights)).fold((0.0, 0.0), |s, (p, w)| (s.0 + w * p.0, s.1 + w * p.1))
    };
    let pieces = curve.windows(4).step_by(3);
    let line = pieces.flat_map(|piece| (0..=20).map(move |t| at(piece, f64::from(t) / 20.0)));
    Arrow {
        line: line.collect(),
        tips: heads.into_iter().step_by(3).collect(),
        thickness: number(paths[0], "stroke-width"),
    }
}

impl Image {
    pub(crate) fn of<'a>(subject: impl Into<Drawable<'a>>) -> Self {
        let mut svg = Vec::new();
        write_svg(subject, &Control::default(), &mut svg).unwrap();
        let document = roxmltree::Document::parse(str::from_utf8(&svg).unwrap()).unwrap();
        let root = document.root_element();
        let body = children(root, "g")[0];
        Self {
            width: number(root, "width"),
            height: number(root, "height"),
            origin: points(body.attribute("transform").unwrap())[0],
            nodes: children(body, "g").into_iter().map(node).collect(),
            arrows: children(body, "path").chunks(2).map(arrow).collect(),
            labels: children(body, "rect")
                .into_iter()
                .map(Rectangle::of)
                .collect(),
            loose_texts: [texts(root), texts(body)].concat(),
        }
    }

    /// The first node that has this text.
    pub(crate) fn node(&self, text: &str) -> &Node {
        let has_text = |node: &&Node| node.texts.iter().any(|own| own == text);
        self.nodes.iter().find(has_text).unwrap()
    }

    /// The node on whose border a point lies.
    pub(crate) fn touched(&self, point: Point) -> usize {
        let touches = |node: &Node| node.outline.distance(point).abs() < 0.3;
        self.nodes.iter().position(touches).unwrap()
    }

    /// Asserts that all is inside the image, that no nodes or labels overlap, that each head touches
    /// a node, and that no line runs through one.
    pub(crate) fn assert_tidy(&self) {
        let outlines = self.nodes.iter().map(|node| node.outline);
        let boxes: Vec<_> = outlines.clone().chain(self.labels.clone()).collect();
        let assert_inside = |(x, y): Point| {
            assert!((0.0..self.width).contains(&(self.origin.0 + x)));
            assert!((0.0..self.height).contains(&(self.origin.1 + y)));
        };
        for (index, &this) in boxes.iter().enumerate() {
            assert!(!boxes[..index].iter().any(|&other| other.overlaps(this)));
            for sign in [-1.0, 1.0] {
                let Rectangle { centre, half, .. } = this;
                assert_inside((centre.0 + sign * half.0, centre.1 + sign * half.1));
            }
        }
        for arrow in &self.arrows {
            for &tip in &arrow.tips {
                self.touched(tip);
            }
            for &point in &arrow.line {
                assert_inside(point);
                assert!(
                    outlines.clone().all(|o| o.distance(point) > -0.5),
                    "{point:?}"
                );
            }
        }
    }
}
