//! Decision sets of Petri games and the rules that move them.
