/** A design that prints the column `line` of each row, after a title. Parameters are by class. */
export function design(query: string, parameters: Record<string, string> = {}, title = '"Title"') {
  const text = (expression: string) =>
    `<band height="20"><textField><reportElement x="0" y="0" width="555" height="20"/>
      <textFieldExpression><![CDATA[${expression}]]></textFieldExpression></textField></band>`;
  const declared = Object.entries(parameters).map(
    ([name, type]) => `<parameter name="${name}" class="java.${type}"/>`,
  );
  return `<jasperReport name="r" pageWidth="595" pageHeight="842" columnWidth="555">
    ${declared.join('')}
    <queryString><![CDATA[${query}]]></queryString>
    <field name="line" class="java.lang.String"/>
    <title>${text(title)}</title>
    <detail>${text('$F{line}')}</detail>
  </jasperReport>`;
}

/** The files of one folder of `jasper-reports/`. */
export function report(
  folder: string,
  json: object | string,
  jrxml = design("SELECT 'x' AS line"),
) {
  return {
    [`jasper-reports/${folder}/report.json`]:
      typeof json === 'string' ? json : JSON.stringify(json, null, 2),
    [`jasper-reports/${folder}/master.jrxml`]: jrxml,
  };
}
