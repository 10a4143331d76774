/** Writes a PDF as a scanner does. */

import { decode } from "fast-png";

/** One page that holds nothing but a grey PNG's pixels, a point each. */
export function scanOf(png: Buffer): string {
  const { width, height, data } = decode(png);
  const shades = Buffer.from(data as Uint8Array).toString("hex");
  const image = `BI /W ${width} /H ${height} /CS /G /BPC 8 /F /AHx ID\n${shades}>\nEI`;
  const content = `q ${width} 0 0 ${height} 0 0 cm ${image} Q`;
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
    `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 ${width} ${height}] /Contents 4 0 R >>`,
    `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
  ];
  let file = "%PDF-1.4\n";
  let table = "xref\n0 5\n0000000000 65535 f \n";
  for (const [position, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${position + 1} 0 obj\n${object}\nendobj\n`;
  }
  return `${file}${table}trailer\n<< /Size 5 /Root 1 0 R >>\nstartxref\n${file.length}\n%%EOF\n`;
}
