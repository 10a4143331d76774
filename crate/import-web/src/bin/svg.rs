//! The reader of SVG.

muster_import_web::module_for!(muster_import::read::svg);
