/** The body of a view that uses every element that is not retired. */
export const everything = `
<menuitem label="a" icon="bed" order="2">
  <userRole>Ward Nurse</userRole>
  <subMenuItem label="b" action="save" order="2"/>
  <subMenuItem label="a" action="save" order="1"><visible variable="open"/></subMenuItem>
</menuitem>
<menuitem>
  <dynamicUserRoles function="roles"/><dynamicLabel variable="note"/>
  <dynamicIcon function="save"/><dynamicOrder function="tally"/>
</menuitem>
<navigation outcome="saved" target="Main"/>
<breadcrumbAction label="a" outcome="saved" backAction="true"/>
<action label="b" action="save" icon="Bed" appendIcon="mdi-home" pill="a">
  <confirm subject="a" body="b"/>
  <variant>primary</variant><appearance value="outlined"/><pillVariant variable="triage"/>
</action>
<widgetgroup title="a" border="1" pdfExport="true" cols-xs="12" cols-md="6" offset-md="3">
  <textfield id="age" label="a" tooltip="b" description="a">
    <binding variable="patient"><attribute name="age"/></binding>
  </textfield>
  <textarea><binding function="current"><attribute name="ward.name"/></binding></textarea>
  <code><binding variable="tabs"/></code>
  <checkbox><binding variable="open"/></checkbox>
  <datefield><binding variable="patient"><attribute name="born"/></binding></datefield>
  <fileupload><binding variable="patient"><attribute name="photo"/></binding></fileupload>
</widgetgroup>
<select submitOnChange="true"><enum>TRIAGE</enum><binding variable="triage"/></select>
<select>
  <binding variable="patient"><attribute name="ward"/></binding>
  <collectionSource function="wards"><displayAttribute name="name"/></collectionSource>
</select>
<invite><binding variable="nurse"/><role>Ward Nurse</role></invite>
<info value="b" allowMarkdown="true" variant="warning"/>
<button label="a" outcome="saved"/>
<submit label="b" action="Desk:save"/>
<break render="dash"/>
<raw type="TabWidget" action="onTab"><content variable="tabs"/></raw>
<static source="beds.html"/>
<table title="a" defaultSortColumn="1" defaultSortDirection="descending" defaultMaxRows="20"
    csvExport="disabled" csvColumnHeader="false" resetFilters="true" searchRowLimit="500"
    refreshIntervalSeconds="30" actionsLabel="b" actionsDisplay="close">
  <cellAction label="b" action="save"><field variable="note"/></cellAction>
  <rowAction label="a" action="save" submit="true"><binding variable="patient"/></rowAction>
  <column heading="a" csvIgnore="true">
    <attributeName>name</attributeName><attributeName>_id</attributeName>
    <cellAction action="discharge"/>
  </column>
  <column heading="b" allowMarkdown="true"><attributeName>ward.name</attributeName></column>
  <searchEnabled variable="open"/>
  <filterDestination variable="shown"/>
  <collectionSource variable="ward"><attribute name="patients"/></collectionSource>
</table>
<filebrowser dataAttribute="photo"><collectionSource variable="shown"/><rowAction/></filebrowser>
<gallery imageAttribute="photo" descriptionAttribute="name" carousel="true">
  <collectionSource function="patients"/><binding variable="patient"/>
</gallery>
<wall defaultSort="born" commentHandler="comment" buttonLabel="a">
  <collectionSource function="patients"/>
  <itemTitle value="titleOf"/><itemText value="titleOf"/><itemOwner value="titleOf"/>
  <itemTime value="titleOf"/><itemIcon value="titleOf"/>
  <itemLatitude value="titleOf"/><itemLongitude value="titleOf"/>
  <itemAction label="a" action="discharge"/>
</wall>
<map latitudeAttribute="north" longituteAttribute="east" size="50%" height="300"
    maxDefaultZoom="9" markerClustering="enabled" legendPosition="top-left"
    gestureHandling="greedy" maintainState="true" locationActionTitle="a">
  <collectionSource function="wards"/>
  <markerTitle value="nameOf"/><markerDesc value="nameOf"/><markerIcon value="nameOf"/>
  <markerAnimation value="motion"/><markerPriority value="nameOf"/>
  <markerAction action="save"><binding variable="ward"/></markerAction>
  <locationAction action="save"><binding variable="spot"/></locationAction>
  <legendKey label="a" icon="BED"/>
</map>
<map lat="north" long="east"><collectionSource function="wards"/><legend function="keys"/></map>`;
