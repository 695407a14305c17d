const { workspace } = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

let client;

exports.activate = () => {
  const command = workspace.getConfiguration('qtrans').get('command');
  // VS Code takes .pl for Perl, so those files are served only once they are associated with Prolog.
  const languages = ['express', 'refpath', 'prolog', 'xml', 'html', 'yaml'];
  client = new LanguageClient('qtrans', 'qtrans', { command, args: ['lsp'] }, {
    documentSelector: languages.map((language) => ({ language })),
  });
  return client.start();
};

exports.deactivate = () => client?.stop();
